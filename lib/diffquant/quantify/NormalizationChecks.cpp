#include <diffquant/base/Text.h>
#include <diffquant/quantify/Normalization.h>
#include <diffquant/quantify/NormalizationChecks.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr int small_panel = 50; ///< Proteins. With fewer, the data cannot show whether most of them changed.

    struct Limits
    {
      double shift; ///< log2. Groups that are prepared apart often differ somewhat in loading.
      double share; ///< Of the proteins near the bulk.
    };
    constexpr Limits in_proteome{.shift = 0.585, .share = 1.0 / 3};
    constexpr Limits in_panel{.shift = 0.3, .share = 0.5};

    constexpr double shift_significance = 0.01; ///< Over all pairs of conditions.
    constexpr double shift_in_deviations = 2;   ///< Of the offsets of replicates.
    constexpr double highest_rival = 0.5;       ///< A second peak of changes, as a share of the height of the first.
    constexpr double tolerable_bias = 0.5;      ///< In standard errors: it raises the share of p < 0.05 from 5 to 8 %.

    constexpr std::string_view remedy = "If the samples were loaded equally, give -normalization none; if some proteins are known not to "
                                        "change, name them in -normalization_proteins.";

    const Limits& limitsFor(const NormalizationEvidence& evidence)
    {
      return evidence.proteins <= large_panel ? in_panel : in_proteome;
    }

    /// The two ends of a comparison in words, with `link` between them.
    std::string nameOf(const BulkChange& change, const Design& design, std::string_view link = "and")
    {
      if (change.slope >= 0) return fmt::format("high {} low '{}'", link, design.covariates[change.slope].name);
      const std::string from = change.from == BulkComparison::unit_ratio ? "a ratio of 1" : "'" + design.conditions[change.from] + "'";
      return fmt::format("'{}' {} {}", design.conditions[change.to], link, from);
    }

    /// The change for which `doubt` is greatest, if that is above zero; else null.
    template <typename Doubt>
    const BulkChange* mostDoubtful(std::span<const BulkChange> changes, const Doubt& doubt)
    {
      const BulkChange* worst = nullptr;
      for (const BulkChange& change : changes)
        if (doubt(change) > (worst != nullptr ? doubt(*worst) : 0)) worst = &change;
      return worst;
    }

    bool warnOfSmallPanel(const NormalizationEvidence& evidence, RunLog& log)
    {
      if (evidence.proteins >= small_panel) return false;
      log.warn("Normalisation assumes that most {0}s do not change, and rests here on only {1}: in a panel of chosen {0}s it may "
               "erase their real changes. Analyse the whole study if there is one. {2}",
               levelName(evidence.level), evidence.proteins, remedy);
      return true;
    }

    /// The offsets are fitted like a protein, so that replicates show how much loading varies by chance.
    bool warnOfShift(const NormalizationEvidence& evidence, const Design& design, RunLog& log)
    {
      const FactorModel model = modelOfLoadings(evidence.columns, design);
      FactorFit fit(model);
      std::vector<double> residuals = evidence.offsets;
      fit.fit(residuals);
      if (fit.residualDf() == 0 || evidence.changes.empty()) return false;
      const double deviation = std::sqrt(fit.residualSquares() / fit.residualDf());
      const double quantile = twoSidedQuantile(shift_significance / length(evidence.changes), fit.residualDf());
      const BulkChange* worst = mostDoubtful(evidence.changes, [&](const BulkChange& change) {
        const FactorFit::Difference shift = change.estimate(fit, evidence.offsets, evidence.columns);
        const double by_chance = quantile * deviation * std::sqrt(shift.unscaled_variance);
        return std::abs(shift.value) - std::max(limitsFor(evidence).shift + by_chance, shift_in_deviations * deviation);
      });
      if (worst == nullptr) return false;
      const double shift = worst->estimate(fit, evidence.offsets, evidence.columns).value;
      log.warn("Normalisation moved the conditions apart far more than it moved replicates: it {} {} by {:.2f} log2 "
               "({:.1f}-fold), while replicates scatter by {:.2f}. If most {}s really differ, as in a pull-down or a targeted panel, "
               "it has erased their change and made false ones. {}",
               shift > 0 ? "lowered" : "raised", nameOf(*worst, design, "against"), std::abs(shift), std::exp2(std::abs(shift)), deviation,
               levelName(evidence.level), remedy);
      return true;
    }

    /// Pairs with few proteins in common, such as those with a blank, say little about the normalisation.
    bool isTelling(const BulkChange& change, const NormalizationEvidence& evidence)
    {
      return change.proteins >= small_panel && 4 * change.proteins >= evidence.proteins;
    }

    bool warnOfRival(const NormalizationEvidence& evidence, const Design& design, RunLog& log)
    {
      const BulkChange* worst = mostDoubtful(evidence.changes, [&](const BulkChange& change) {
        return isTelling(change, evidence) ? change.common.rival_height - highest_rival : 0;
      });
      if (worst == nullptr) return false;
      log.warn("Between {} the {}s' changes form two large groups, {:.2f} log2 apart, and normalisation cannot know which of them is "
               "unchanged. {}",
               nameOf(*worst, design), levelName(evidence.level), std::abs(worst->common.rival - worst->common.value), remedy);
      return true;
    }

    bool warnOfSmallBulk(const NormalizationEvidence& evidence, const Design& design, RunLog& log)
    {
      const double least = limitsFor(evidence).share;
      const BulkChange* worst = mostDoubtful(
          evidence.changes, [&](const BulkChange& change) { return isTelling(change, evidence) ? least - change.share_nearby : 0; });
      if (worst == nullptr) return false;
      log.warn("Normalisation assumes that most {}s do not change, but between {} only {:.0f} % of {} move together, so all fold "
               "changes may be off by a common amount. {}",
               levelName(evidence.level), nameOf(*worst, design), 100 * worst->share_nearby, worst->proteins, remedy);
      return true;
    }

    void warnOfBias(const NormalizationEvidence& evidence, const Design& design, RunLog& log)
    {
      const BulkChange* worst = mostDoubtful(evidence.changes, [&](const BulkChange& change) {
        // The peak itself is uncertain, by about 1.5 typical errors over the root of the number of proteins in it.
        const double uncertainty = 1.5 / std::sqrt(change.common.share * change.proteins);
        return isTelling(change, evidence)
                   ? std::abs(change.common.value) / change.typical_error - std::max(tolerable_bias, 3 * uncertainty)
                   : 0;
      });
      if (worst == nullptr) return;
      log.warn("After this normalisation most {}s still differ by {:+.2f} log2 between {}, which is {:.1f} standard errors and makes "
               "false calls. Use -normalization bulk.",
               levelName(evidence.level), worst->common.value, nameOf(*worst, design),
               std::abs(worst->common.value) / worst->typical_error);
    }
  }

  void announceShifts(const NormalizationEvidence& evidence, const Design& design, RunLog& log)
  {
    std::vector<RunningMean> shifts(design.conditions.size());
    for (int j = 0; j < length(evidence.columns); ++j) shifts[evidence.columns[j].condition].add(evidence.offsets[j]);
    std::vector<RunningMean> shares(design.conditions.size());
    for (const BulkChange& change : evidence.changes)
      for (const int condition : {change.from, change.to})
        if (change.slope < 0 && condition >= 0) shares[condition].add(change.common.share);

    const double centre = design.kind.holdsRatios() ? 0 : mean(evidence.offsets);
    std::vector<std::string> parts;
    for (int c = 0; c < length(shifts); ++c)
    {
      if (shifts[c].count == 0) continue;
      parts.push_back(fmt::format("{} {:+.2f}", design.conditions[c], centre - shifts[c].value()));
      if (shares[c].count > 0) parts.back() += fmt::format(" ({:.0f} %)", 100 * shares[c].value());
    }
    log.info("Shift of each condition in log2 (and its {}s within two standard errors of the bulk): {}.", levelName(evidence.level),
             join(parts, ", "));
  }

  void warnOfDoubtfulNormalization(const NormalizationEvidence& evidence, const Design& design, RunLog& log)
  {
    const bool few = warnOfSmallPanel(evidence, log);
    const bool shifted = warnOfShift(evidence, design, log);
    if (few || shifted) return; // the other signs have the same cause and the same remedy
    if (warnOfRival(evidence, design, log) || warnOfSmallBulk(evidence, design, log)) return;
    if (!evidence.by_bulk) warnOfBias(evidence, design, log);
  }
}
