#include <diffquant/methods/precision/CompleteProteins.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant::Precision
{
  namespace
  {
    constexpr double nearly_complete = 0.9;
    constexpr int least_proteins = 100;

    /// The shares of the cells that have an abundance.
    struct Completeness
    {
      std::vector<double> of_proteins;
      std::vector<double> of_conditions;
    };

    Completeness measureCompleteness(const Abundances& abundances, const Design& design, int proteins)
    {
      Completeness shares;
      std::vector<RunningMean> by_condition(design.conditions.size());
      for (int protein = 0; protein < proteins; ++protein)
      {
        RunningMean share;
        for (int c = 0; c < length(abundances.columns()); ++c)
          if (const int condition = design.samples[abundances.columns()[c].sample].condition; condition >= 0)
            for (RunningMean* each : {&share, &by_condition[condition]}) each->add(abundances.has(protein, c) ? 1 : 0);
        shares.of_proteins.push_back(share.value());
      }
      for (const RunningMean& share : by_condition) shares.of_conditions.push_back(share.value());
      return shares;
    }

    struct DepthGap
    {
      int shallowest;
      int deepest;
    };

    /// Among the conditions of the contrast; nothing if they are about equally complete.
    std::optional<DepthGap> findDepthGap(std::span<const double> of_conditions, const Contrast& contrast)
    {
      const std::vector<int> involved = indicesWhere(length(of_conditions), [&](int c) { return contrast.involves(c); });
      const auto [shallowest, deepest] = std::ranges::minmax(involved, {}, [&](int c) { return of_conditions[c]; });
      if (of_conditions[shallowest] <= nearly_complete * of_conditions[deepest]) return DepthGap{shallowest, deepest};
      return std::nullopt;
    }

    /// Of the first contrast that has one.
    void warnOfDepthGap(std::span<const double> of_conditions, const Contrasts& contrasts, const Design& design, RunLog& log)
    {
      for (const Contrast& contrast : contrasts.empty() ? Contrasts{Contrast::overall()} : contrasts)
        if (const std::optional<DepthGap> gap = findDepthGap(of_conditions, contrast))
          return log.warn("The conditions differ in depth: {:.0f} % fewer proteins were detected in '{}' than in '{}'. A table of proteins "
                          "cannot show which peptides were lost there, so proteins of low abundance may seem higher in it than they are. "
                          "Give the table of peptides to -in if you have it.",
                          100 * (1 - of_conditions[gap->shallowest] / of_conditions[gap->deepest]), design.conditions[gap->shallowest],
                          design.conditions[gap->deepest]);
    }
  }

  NormalizationPlan normalizeOnCompleteProteins(NormalizationPlan plan, const Abundances& abundances, const Design& design,
                                                bool protein_table, RunLog& log)
  {
    if (abundances.calibration().model.curves.empty() || length(plan.serves) <= least_proteins) return plan;
    const Completeness shares = measureCompleteness(abundances, design, length(plan.serves));
    if (!findDepthGap(shares.of_conditions, Contrast::overall())) return plan;
    if (protein_table) warnOfDepthGap(shares.of_conditions, plan.contrasts, design, log);
    // A total is of all proteins, and a trend must reach the weak ones.
    if (!plan.assumes_most_unchanged || plan.method == Normalization::Sum || plan.method == Normalization::Trend) return plan;

    std::vector<double> sorted = shares.of_proteins;
    std::ranges::sort(sorted, std::greater());
    const double least = std::min(nearly_complete, sorted[std::max(least_proteins, length(sorted) / 5)]);
    for (int protein = 0; protein < length(sorted); ++protein) plan.serves[protein] = shares.of_proteins[protein] >= least;
    log.info("Some conditions have fewer detected proteins than others, so the normalisation uses only the proteins detected in at least "
             "{:.0f} % of the samples.",
             100 * least);
    return plan;
  }
}
