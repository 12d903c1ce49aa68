#include <diffquant/base/Error.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/testing/LinearFits.h>
#include <diffquant/testing/SampleSize.h>
#include <diffquant/testing/VisitMeans.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// The log2 fold change, in standard errors, that is found with `power` at the significance level that gives `fdr`.
    double detectableEffect(double power, double fdr)
    {
      // With 99 unchanged proteins for each changed one, fdr = 99 level / (99 level + power); this is MSstats' form of its solution.
      const double level = power * fdr / (1 + 99 * (1 - fdr));
      return normalQuantile(power) + normalQuantile(1 - level / 2);
    }

    std::vector<double> foldChanges(const PlanningOptions& options, double step)
    {
      std::vector<double> changes;
      for (int i = 0; options.fold_changes.front() + i * step <= options.fold_changes.back() + 1e-9; ++i)
        changes.push_back(options.fold_changes.front() + i * step);
      return changes;
    }
  }

  void checkPlanning(const PlanningOptions& planning)
  {
    const std::vector<double>& range = planning.fold_changes;
    if (range.empty() || range.size() > 2)
      throw Error(Fault::BadOption, "-sample_size:fold_changes has {} numbers. Give one fold change, or the least and the greatest.",
                  range.size());
    if (!(range.front() > 1 && range.back() >= range.front() && range.back() <= 20))
      throw Error(Fault::BadOption,
                  "-sample_size:fold_changes runs from {:g} to {:g}. Give the least and the greatest fold change, not logged, above 1 "
                  "and at most 20.",
                  range.front(), range.back());
    if (!(planning.power > 0 && planning.power < 1))
      throw Error(Fault::BadOption, "-sample_size:power is {:g}. Give a number between 0 and 1, such as 0.9.", planning.power);
    if (std::ranges::any_of(planning.replicates, [](int replicates) { return replicates < 2; }))
      throw Error(Fault::BadOption, "-sample_size:replicates counts the replicates per condition, which must be at least 2.");
  }

  double pilotVariance(const Results& results)
  {
    constexpr int most_proteins = 1000;
    const Matrix& abundances = results.abundances;
    const std::vector<int> measured = indicesWhere(abundances.rows(), [&](int p) { return countPresent(abundances.row(p)) > 1; });
    const VisitMeans pilot = averageVisits(results, evenSelection(measured, most_proteins));
    std::vector<double> variances;
    for (const Variance& residual : fitProteins(pilot.abundances, pilot.model, {}, {}, RunLog()).residuals)
      if (residual.df > 0) // most estimates on few degrees of freedom are too low, by the median of Wilson and Hilferty
        variances.push_back(residual.value / std::pow(1 - 2 / (9 * residual.df), 3));
    const bool compares =
        std::ranges::any_of(results.contrasts, [](const ContrastResults& each) { return each.contrast.sumOfWeights() == 0; });
    return median(variances) / (compares ? 1 : 2);
  }

  double replicatesNeeded(double variance, double fold_change, double power, double fdr)
  {
    return 2 * variance * std::pow(detectableEffect(power, fdr) / std::log2(fold_change), 2);
  }

  double powerReached(double variance, double fold_change, int replicates, double fdr)
  {
    const double effect = std::log2(fold_change) / std::sqrt(2 * variance / replicates);
    int percent = 1; // the detectable effect rises with the power
    while (percent < 99 && detectableEffect(percent / 100.0, fdr) + detectableEffect((percent + 1) / 100.0, fdr) < 2 * effect) ++percent;
    return percent / 100.0;
  }

  Table planSampleSize(double variance, const PlanningOptions& options, double fdr)
  {
    Table table{{{"desiredFC"}, {"numSample"}, {"FDR"}, {"power"}, {"CV"}, {"computed"}}};
    if (isMissing(variance)) return table;
    const auto addRow = [&](double fold_change, double replicates, double power, const char* computed) {
      const std::array numbers{fold_change, replicates, fdr, power, std::nearbyint(2000 * variance / (replicates * fold_change)) / 1000};
      for (int j = 0; j < length(numbers); ++j) table.columns[j].numbers.push_back(numbers[j]);
      table.columns.back().texts.emplace_back(computed);
    };
    for (const double change : foldChanges(options, 0.001))
      addRow(change, std::max(2.0, std::ceil(replicatesNeeded(variance, change, options.power, fdr))), options.power, "numSample");
    for (const int replicates : options.replicates)
      for (const double change : foldChanges(options, 0.025))
        addRow(change, replicates, powerReached(variance, change, replicates, fdr), "power");
    return table;
  }
}
