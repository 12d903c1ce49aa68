#include <diffquant/review/Profiles.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Ward.h>

#include <algorithm>
#include <tuple>

namespace DiffQuant
{
  namespace
  {
    /// What the contrasts among conditions say of one protein.
    struct BestEvidence
    {
      double adjusted_p = 1;
      bool rests_on_absence = false;
    };

    std::vector<BestEvidence> gatherEvidence(const Results& results)
    {
      std::vector<BestEvidence> evidence(results.proteins.size());
      for (const ContrastResults& contrast : results.contrasts)
        for (int p = 0; p < length(evidence) && !contrast.contrast.isSlope(); ++p)
        {
          evidence[p].adjusted_p = std::fmin(evidence[p].adjusted_p, contrast.tests[p].adjusted_p);
          evidence[p].rests_on_absence |= contrast.tests[p].absenceDirection() != 0;
        }
      return evidence;
    }

    /// By protein. Simes's combined p-value is the least of its p-values after Benjamini and Hochberg's adjustment among themselves.
    std::vector<double> adjustOverContrasts(const Results& results)
    {
      std::vector<double> combined(results.proteins.size(), missing);
      for (int p = 0; p < length(combined); ++p)
      {
        std::vector<double> own;
        for (const ContrastResults& contrast : results.contrasts)
          if (!contrast.contrast.isSlope()) own.push_back(contrast.tests[p].p);
        for (const double adjusted : adjustBenjaminiHochberg(own)) combined[p] = std::fmin(combined[p], adjusted);
      }
      return adjustBenjaminiHochberg(combined);
    }

    std::vector<int> comparedConditions(const Results& results)
    {
      return indicesWhere(length(results.design.conditions), [&](int c) {
        const auto compares = [&](const ContrastResults& each) { return !each.contrast.isSlope() && each.contrast.involves(c); };
        return std::ranges::any_of(results.contrasts, compares);
      });
    }

    Matrix conditionMeans(const Matrix& abundances, const Design& tested, std::span<const int> conditions)
    {
      Matrix means(abundances.rows(), length(conditions));
      for (int j = 0; j < means.columns(); ++j)
      {
        const Matrix own = abundances.selectColumns(tested.samplesOf(conditions[j]));
        for (int p = 0; p < means.rows(); ++p) means(p, j) = mean(own.row(p));
      }
      return means;
    }

    void standardiseProfile(std::span<double> profile, bool missing_is_low)
    {
      const std::vector<double> present = presentValues(profile);
      if (present.empty()) std::ranges::fill(profile, 0);
      else std::ranges::replace_if(profile, isMissing, missing_is_low ? std::ranges::min(present) - 1 : mean(present));
      const double centre = mean(profile);
      const double deviation = std::sqrt(variance(profile));
      for (double& value : profile) value = deviation > 1e-9 ? (value - centre) / deviation : 0;
    }
  }

  ClusteredProfiles clusterProfiles(const Results& results, const Matrix& abundances, double fdr, Evidence needed)
  {
    const std::vector<int> conditions = comparedConditions(results);
    if (conditions.size() < 3) return {};
    const std::vector<BestEvidence> evidence = gatherEvidence(results);
    const std::vector<double> together = needed == Evidence::AllTogether ? adjustOverContrasts(results) : std::vector(evidence.size(), 0.0);
    std::vector<int> proteins = indicesWhere(length(evidence), [&](int p) { return evidence[p].adjusted_p < fdr && together[p] < fdr; });
    std::ranges::sort(proteins, {}, [&](int p) { return std::tie(evidence[p].adjusted_p, results.proteins[p].name); });
    const int significant = length(proteins);
    // Clustering costs proteins squared times conditions; this bound keeps it to a few seconds.
    proteins.resize(std::min(significant, static_cast<int>(std::sqrt(1e9 / length(conditions)))));

    const Matrix means = conditionMeans(abundances.selectRows(proteins), results.design.select(results.design.testedSamples()), conditions);
    Matrix scores = means;
    for (int i = 0; i < scores.rows(); ++i) standardiseProfile(scores.row(i), evidence[proteins[i]].rests_on_absence);
    const Dendrogram tree = clusterByWard(scores);
    return {conditions, significant, pick(proteins, tree.order), tree.cuts, means.selectRows(tree.order), scores.selectRows(tree.order)};
  }
}
