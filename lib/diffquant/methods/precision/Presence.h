#pragma once
// In a cohort, how often a protein is detected can say more than its values do: the censored fit puts frequent gaps down to dropouts
// that all conditions share. So the counts of two conditions also get Fisher's exact test.

#include <diffquant/methods/precision/Depth.h>
#include <diffquant/methods/precision/ProteinFit.h>
#include <diffquant/model/Results.h>

namespace DiffQuant::Precision
{
  /// A protein in the numerator and the denominator of a contrast.
  struct Presence
  {
    std::array<int, 2> seen{};
    std::array<int, 2> samples{}; ///< That could have shown it.
    double depth_ratio = 1;       ///< Of its chances to be detected if nothing had changed, by the two sides' detection curves.
    double adjusted_p = 0;        ///< Of a linear model of the detections, if the design has terms that Fisher's test does not know.

    [[nodiscard]] double logOddsRatio() const;
  };

  /// The fit has been censored. `weights` are those of the pair's contrast. Nothing if the counts are too small ever to matter.
  [[nodiscard]] std::optional<Presence> countPresence(const AbundanceData& data, const ProteinFit& protein, ConditionPair pair,
                                                      std::span<const double> weights);

  /// Puts the test of the counts in the row's place if it is much the stronger. `usual` is the median logOddsRatio of all proteins.
  void addPresence(TestResult& row, const Presence& presence, double usual);

  /// The chance that the first group has more than `seen[0]` of all detections, plus half that of just as many (the mid-p), if its odds are
  /// `odds_ratio` times those of the second.
  [[nodiscard]] double upperTailOfCounts(std::array<int, 2> seen, std::array<int, 2> samples, double odds_ratio);
}
