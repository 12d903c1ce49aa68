#include <diffquant/methods/precision/CompleteProteins.h>
#include <diffquant/stats/Descriptive.h>

namespace DiffQuant::Precision
{
  NormalizationPlan normalizeOnCompleteProteins(NormalizationPlan plan, const Abundances& abundances, const Design& design,
                                                bool protein_table, RunLog& log)
  {
    constexpr double complete = 0.9;
    constexpr int least_proteins = 100;
    if (!plan.assumes_most_unchanged || abundances.calibration().model.curves.empty()) return plan;
    std::vector<RunningMean> by_condition(design.conditions.size());
    std::vector<double> shares(plan.serves.size());
    for (int protein = 0; protein < length(shares); ++protein)
    {
      RunningMean share;
      for (int c = 0; c < length(abundances.columns()); ++c)
        if (const int condition = design.samples[abundances.columns()[c].sample].condition; condition >= 0)
          for (RunningMean* each : {&share, &by_condition[condition]}) each->add(abundances.has(protein, c) ? 1 : 0);
      shares[protein] = share.value();
    }
    const auto [shallowest, deepest] = std::ranges::minmax(by_condition, {}, &RunningMean::value);
    if (shallowest.value() > complete * deepest.value() || length(shares) <= least_proteins) return plan;
    if (protein_table)
      log.warn("The conditions differ in depth, and a table of proteins cannot show which peptides the shallower one lost. Weak proteins "
               "may seem higher there. Give the table of peptides to -in if you have it.");

    std::vector<double> sorted = shares;
    std::ranges::sort(sorted, std::greater());
    const double least = std::min(complete, sorted[std::max(least_proteins, length(sorted) / 5)]);
    for (int protein = 0; protein < length(shares); ++protein) plan.serves[protein] = shares[protein] >= least;
    log.info("The conditions differ in depth, so the samples are normalised on the proteins seen in at least {:.0f} % of them.",
             100 * least);
    return plan;
  }
}
