#include <diffquant/base/Error.h>
#include <diffquant/methods/empire/PairTest.h>
#include <diffquant/methods/empire/Shifts.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant::Empire
{
  namespace
  {
    struct ShiftRule
    {
      double (*estimate)(const Comparison&, std::span<const int>); ///< Null if nothing is estimated.
      const char* wording;
    };

    ShiftRule chooseShift(const Options& options)
    {
      if (options.shift) return {nullptr, "the amount given"};
      const Normalization method = options.normalization.method;
      const bool listed = !options.normalization.constant_proteins.empty();
      if (method == Normalization::None) return {nullptr, "no normalisation"};
      if (method == Normalization::Median || (method == Normalization::Auto && listed))
        return {medianOfFoldChanges,
                listed ? "the median fold change of the constant proteins' peptides" : "the median peptide fold change"};
      if (method == Normalization::Mode || options.method == Variant::Published)
        return {modeOfFoldChanges,
                listed ? "the most frequent fold change of the constant proteins' peptides" : "the most frequent peptide fold change"};
      return {modeOfProteinChanges, "the most frequent protein fold change"};
    }

    void requireReplicates(const Design& design, PerSide<int> conditions, int least)
    {
      for (const int condition : conditions)
        if (const int samples = length(design.samplesOf(condition)); samples < least)
          throw Error(Fault::IncompatibleData, "Condition '{}' has {} replicate(s), and EmpiReQuant needs {} in each condition. {}",
                      design.conditions[condition], samples, least,
                      samples >= 2 ? "Lower -min_values." : "ProteinDEqMS can test it if another condition has replicates.");
    }

    void requireData(const Comparison& comparison, const std::string& pair, const Options& options, const RunLog& log)
    {
      if (length(comparison.peptides) < least_peptides)
        throw Error(Fault::IncompatibleData,
                    "Only {} peptides have {} values in each of {}, and EmpiReQuant needs {} to learn the noise from. "
                    "ProteinDEqMS works with fewer.{}",
                    comparison.peptides.size(), options.min_values, pair, least_peptides, log.describeRemovals());
      const auto proteins = std::ranges::count_if(comparison.proteins, [](const std::vector<int>& peptides) { return !peptides.empty(); });
      if (options.method == Variant::Calibrated && proteins < least_proteins)
        throw Error(Fault::IncompatibleData,
                    "Only {} proteins can be compared between {}, and the calibrated test needs {}. ProteinDEqMS works with fewer.",
                    proteins, pair, least_proteins);
    }

    double estimateShift(const Comparison& comparison, const ComparedRun& run, const std::vector<bool>& constant, const Options& options)
    {
      const ShiftRule rule = chooseShift(options);
      if (rule.estimate == nullptr) return options.shift.value_or(0);
      std::vector<int> peptides;
      for (int j = run.first; j < run.end; ++j)
        if (constant[comparison.peptides[j].group]) peptides.push_back(j);
      if (peptides.empty())
        throw Error(Fault::IncompatibleData,
                    "No peptide of the proteins in -normalization_proteins has {} values in both conditions. Name more proteins.",
                    options.min_values);
      return rule.estimate(comparison, peptides);
    }

    std::vector<double> normalize(Comparison& comparison, const Design& design, const std::vector<bool>& constant, const Options& options)
    {
      std::vector<double> shifts(comparison.runs.size(), missing);
      for (int r = 0; r < length(comparison.runs); ++r)
      {
        ComparedRun& run = comparison.runs[r];
        if (run.first == run.end) continue;
        if (options.normalization.method != Normalization::None)
          parallelFor(2, [&](int side) { levelReplicates(comparison, r, static_cast<Side>(side), design); });
        shifts[r] = estimateShift(comparison, run, constant, options);
        for (const int c : run.columns[B]) run.offsets[c] += shifts[r];
      }
      return shifts;
    }
  }

  PairTest testPair(const Experiment& experiment, const Design& design, PerSide<int> conditions, const Options& options,
                    const std::vector<bool>& constant, RunLog& log)
  {
    requireReplicates(design, conditions, options.min_values);
    PairTest test{selectPeptides(experiment, design, conditions, options)};
    const std::string pair = fmt::format("'{}' and '{}'", design.conditions[conditions[A]], design.conditions[conditions[B]]);
    requireData(test.comparison, pair, options, log);

    std::int64_t unused = -length(test.comparison.peptides);
    for (const RunMatrix& matrix : experiment.runs) unused += length(matrix.features);
    log.removed(unused, "features",
                fmt::format("fewer than {} values in one of {} (-min_values){}", options.min_values, pair,
                            options.min_features > 1 ? ", or too few such features in the protein (-min_features)" : ""));

    test.shifts = normalize(test.comparison, design, constant, options);
    test.scores = scoreComparison(test.comparison, options.method, log);
    if (options.method == Variant::Calibrated) test.inflation = moderateInflation(test.scores.proteins);
    return test;
  }

  std::string describeShift(const Options& options)
  {
    return chooseShift(options).wording;
  }
}
