#include <diffquant/design/Confounding.h>
#include <diffquant/methods/tmt/SampleSize.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>

#include <algorithm>

namespace DiffQuant::Tmt
{
  namespace
  {
    /// The log2 fold change, in standard errors, that is found with `power` at the significance level that gives `fdr`.
    double detectableEffect(double power, double fdr)
    {
      // With 99 unchanged proteins for each changed one, fdr = 99 alpha / (99 alpha + power); this is MSstats' form of its solution.
      const double alpha = power * fdr / (1 + 99 * (1 - fdr));
      return normalQuantile(power) + normalQuantile(1 - alpha / 2);
    }

    std::vector<double> foldChanges(const PlanningOptions& options, double step)
    {
      std::vector<double> changes;
      for (int i = 0; options.fold_changes.front() + i * step <= options.fold_changes.back() + 1e-9; ++i)
        changes.push_back(options.fold_changes.front() + i * step);
      return changes;
    }
  }

  double typicalVariance(std::span<const ProteinModel> models, Term term)
  {
    std::vector<double> variances;
    for (const ProteinModel& model : models) variances.push_back(model.variance(term));
    return countPresent(variances) > 0 ? median(variances) : 0;
  }

  Terms cancelledTerms(const Layout& layout, const Contrasts& contrasts)
  {
    Terms cancelled;
    for (const Term term : {Term::TechRep, Term::Run, Term::Subject})
    {
      Design within = layout.design();
      const std::vector<int>& categories = layout.categories(term);
      within.blocks.push_back({termName(term), std::vector<std::string>(std::ranges::max(categories) + 1), categories});
      if (isEstimable(within, contrasts)) cancelled.push_back(term);
    }
    return cancelled;
  }

  double planningVariance(std::span<const ProteinModel> models, const Terms& cancelled)
  {
    std::vector<Variance> residuals;
    for (const ProteinModel& model : models) residuals.push_back(model.residual);
    const bool replicated =
        std::ranges::any_of(models, [](const ProteinModel& model) { return !isMissing(model.variance(Term::TechRep)); });
    double variance = medianVariance(residuals);
    for (const Term term : {replicated ? Term::TechRep : Term::Run, Term::Subject, Term::SubjectGroup})
      if (std::ranges::count(cancelled, term) == 0) variance += typicalVariance(models, term);
    return variance;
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
