#include <diffquant/base/Error.h>
#include <diffquant/methods/empire/EffectiveDf.h>
#include <diffquant/methods/empire/PairTest.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant::Empire
{
  namespace
  {
    void findEffectiveDf(const Comparison& comparison, std::vector<ProteinScore>& proteins)
    {
      parallelFor(length(proteins), [&](int group) {
        ProteinScore& protein = proteins[group];
        if (protein.peptides > 0) protein.effective_df = effectiveDf(comparison, comparison.proteins[group], protein.inflation);
      });
    }

    void requireReplicates(const Design& design, PerSide<int> conditions, int least)
    {
      for (const int condition : conditions)
        if (const int samples = length(design.samplesOf(condition)); samples < least)
          throw Error(
              Fault::IncompatibleData, "Condition '{}' has {} replicate(s), and EmpiReQuant needs {} in each condition. {}",
              design.conditions[condition], samples, least,
              samples >= 2
                  ? "Lower -min_values."
                  : "ProteinDEqMS can test it if another condition has replicates, and otherwise give fold changes with -method none.");
    }

    void requireData(const Comparison& comparison, const std::string& pair, const Options& options, const RunLog& log)
    {
      if (length(comparison.peptides) < least_peptides)
        throw Error(Fault::IncompatibleData,
                    "Only {} peptides have {} values{} in each of {}, and EmpiReQuant needs {} to learn the noise from. "
                    "ProteinDEqMS works with fewer.{}",
                    comparison.peptides.size(), options.common.min_values, options.common.min_share > 0 ? " and the -min_share" : "", pair,
                    least_peptides, log.describeRemovals());
      const auto proteins = std::ranges::count_if(comparison.proteins, [](const std::vector<int>& peptides) { return !peptides.empty(); });
      if (options.method == Variant::Calibrated && proteins < least_proteins)
        throw Error(Fault::IncompatibleData,
                    "Only {} proteins can be compared between {}, and the calibrated test needs {}. ProteinDEqMS works with fewer.",
                    proteins, pair, least_proteins);
    }
  }

  PairTest testPair(const Experiment& experiment, const Design& design, PerSide<int> conditions, const Options& options,
                    PairNormalizer& normalizer, RunLog& log)
  {
    requireReplicates(design, conditions, options.common.min_values);
    PairTest test{selectPeptides(experiment, design, conditions, options)};
    const std::string pair = fmt::format("'{}' and '{}'", design.conditions[conditions[A]], design.conditions[conditions[B]]);
    requireData(test.comparison, pair, options, log);

    std::int64_t unused = -length(test.comparison.peptides);
    for (const RunMatrix& matrix : experiment.runs) unused += length(matrix.features);
    log.removed(unused, "features",
                fmt::format("fewer than {} values in one of {} (-min_values){}{}", options.common.min_values, pair,
                            options.common.min_share > 0 ? ", or too small a share (-min_share)" : "",
                            options.common.prepare.min_features > 1 ? ", or too few such features in the protein (-min_features)" : ""));

    test.shifts = normalizer.normalize(test.comparison);
    test.scores = scoreComparison(test.comparison, options.method, log);
    if (options.method != Variant::Calibrated) return test;
    // `classic` promises the numbers of the first release, which counted every sample in full.
    if (options.common.normalization.method != Normalization::Classic) findEffectiveDf(test.comparison, test.scores.proteins);
    test.inflation = moderateInflation(test.scores.proteins);
    return test;
  }
}
