#include <diffquant/base/Text.h>
#include <diffquant/quantify/NormalizationChecks.h>
#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>

#include <algorithm>
#include <array>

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

    constexpr double significance = 0.01;     ///< Over all comparisons.
    constexpr double shift_in_deviations = 2; ///< Of the offsets of replicates.
    constexpr double highest_rival = 0.5;     ///< A second peak of changes, as a share of the height of the first.
    constexpr double tolerable_bias = 0.5;    ///< In standard errors: it raises the share of p < 0.05 from 5 to 8 %.
    constexpr double least_tilt = 0.1;        ///< log2, between the weakest third of the proteins and the strongest.
    constexpr double nearby = 0.585;          ///< log2 of 1.5.

    /// A number per column, such as its offset, fitted like a protein. The replicates show how much it varies by chance.
    class ColumnFit
    {
    public:
      ColumnFit(const FactorModel& model, const NormalizationEvidence& evidence, std::vector<double> values)
          : columns_(evidence.columns), values_(std::move(values)), fit_(model)
      {
        std::vector<double> residuals = values_;
        fit_.fit(residuals);
        if (fit_.residualDf() == 0) return;
        deviation_ = std::sqrt(fit_.residualSquares() / fit_.residualDf());
        quantile_ = twoSidedQuantile(significance / std::max(1, length(evidence.changes)), fit_.residualDf());
      }

      [[nodiscard]] double difference(const BulkComparison& comparison) { return comparison.estimate(fit_, values_, columns_).value; }
      /// The largest difference that chance explains; missing without replicates.
      [[nodiscard]] double byChance(const BulkComparison& comparison)
      {
        return quantile_ * deviation_ * std::sqrt(comparison.estimate(fit_, values_, columns_).unscaled_variance);
      }
      [[nodiscard]] double deviation() const { return deviation_; }

    private:
      std::span<const TestedColumn> columns_;
      std::vector<double> values_;
      FactorFit fit_;
      double deviation_ = missing;
      double quantile_ = missing;
    };

    std::vector<double> subtracted(std::vector<double> values, std::span<const double> amounts)
    {
      std::ranges::transform(values, amounts, values.begin(), std::minus());
      return values;
    }

    /// Between unlike tissues that are measured precisely few proteins are within their errors, and yet there is a clear middle.
    double shareNearby(const BulkChange& change)
    {
      const auto is_nearby = [&](int i) {
        return std::abs(change.changes[i] - change.common.value) <= std::max(2 * change.errors[i], nearby);
      };
      return static_cast<double>(indicesWhere(length(change.changes), is_nearby).size()) / length(change.changes);
    }

    /// By how many standard errors of a protein a bias exceeds both what is tolerable and the uncertainty of the peak.
    double excessOf(double bias, const CommonValue& peak)
    {
      return (std::abs(bias) - std::max(tolerable_bias * peak.typical_error, 3 * peak.error)) / peak.typical_error;
    }

    /// The places of the lowest third of the values, and of the highest.
    std::array<std::vector<int>, 2> outerThirds(std::span<const double> values)
    {
      std::vector<int> order = indicesWhere(length(values), [&](int i) { return !isMissing(values[i]); });
      std::ranges::stable_sort(order, {}, [&](int i) { return values[i]; });
      const int third = length(order) / 3;
      return {std::vector(order.begin(), order.begin() + third), std::vector(order.end() - third, order.end())};
    }

    class Checks
    {
    public:
      Checks(const NormalizationEvidence& evidence, const Design& design, RunLog& log)
          : evidence_(evidence), design_(design), log_(log), rows_(levelName(evidence.level)), proteins_(evidence.abundances.rows()),
            limits_(proteins_ <= large_panel ? in_panel : in_proteome), model_(modelOfLoadings(evidence.columns, design)),
            offsets_(model_, evidence, evidence.offsets)
      {}

      /// The signs that most proteins may have changed. They have one cause and one remedy, so the first will do.
      bool warnOfAssumption()
      {
        const bool few = warnOfSmallPanel_();
        return warnOfShift_() || warnOfUnequalTotals_() || few || warnOfRival_() || warnOfSmallBulk_();
      }

      void warnOfBias()
      {
        const BulkChange* worst = mostDoubtfulPeak_([](const BulkChange& change) { return excessOf(change.common.value, change.common); });
        if (worst == nullptr) return;
        log_.warn("After this normalisation most {}s still differ by {:+.2f} log2 between {}, which is {:.1f} standard errors{}", rows_,
                  worst->common.value, worst->name(design_), std::abs(worst->common.value) / worst->common.typical_error, adviceOnBias_());
      }

      void warnOfTilt()
      {
        if (evidence_.intensities.empty() || evidence_.method == Normalization::Trend) return;
        std::optional<ColumnFit> tilts; // seldom needed
        const BulkChange* worst = mostDoubtfulPeak_([&](const BulkChange& change) {
          const auto [weak, strong] = peaksOfThirds_(change);
          const double excess =
              std::max(excessOf(weak.value - change.common.value, weak), excessOf(strong.value - change.common.value, strong));
          if (!(excess > 0) || std::abs(strong.value - weak.value) < least_tilt) return 0.0;
          if (!tilts) tilts.emplace(model_, evidence_, tiltsOfColumns_());
          return std::abs(strong.value - weak.value) > tilts->byChance(change) ? excess : 0;
        });
        if (worst == nullptr) return;
        const auto [weak, strong] = peaksOfThirds_(*worst);
        log_.warn("The fold changes between {} depend on the intensity: the weakest third of the {}s centre on {:+.2f} log2 and the "
                  "strongest on {:+.2f}. Unless that is biology, it causes false discoveries, and -normalization trend removes it.",
                  worst->name(design_), rows_, weak.value, strong.value);
      }

    private:
      bool warnOfSmallPanel_()
      {
        if (proteins_ >= small_panel) return false;
        log_.warn("Normalisation assumes that most {0}s do not change, and rests here on only {1}: in a panel of chosen {0}s it may "
                  "erase their real changes. Analyse the whole study if there is one. {2}",
                  rows_, proteins_, remedy_());
        return true;
      }

      bool warnOfShift_()
      {
        const BulkChange* worst = mostDoubtful_([&](const BulkChange& change) {
          const double usual = std::hypot(limits_.shift, offsets_.byChance(change)); // the two causes are independent
          return std::abs(offsets_.difference(change)) - std::max(usual, shift_in_deviations * offsets_.deviation());
        });
        if (worst == nullptr) return false;
        log_.warn(
            "Normalisation moved the conditions apart far more than it moved replicates: it {}, while replicates scatter by {:.2f}. If "
            "most {}s really differ, as in a pull-down or a targeted panel, it has erased their change and caused false discoveries. {}",
            describeShift_(*worst), offsets_.deviation(), rows_, remedy_());
        return true;
      }

      /// The loading, whose scatter may hide a shift, cancels from the difference between two normalisations.
      bool warnOfUnequalTotals_()
      {
        const auto is_large = [&](const BulkChange& change) { return std::abs(offsets_.difference(change)) > in_proteome.shift; };
        if (evidence_.intensities.empty() || std::ranges::none_of(evidence_.changes, is_large)) return false;
        ColumnFit gaps(model_, evidence_, subtracted(evidence_.offsets, evidence_.totals()));
        const BulkChange* worst = mostDoubtful_([&](const BulkChange& change) {
          const double unexplained = offsets_.difference(change) > 0 ? gaps.difference(change) : -gaps.difference(change);
          return is_large(change) ? unexplained - std::hypot(in_proteome.shift, gaps.byChance(change)) : 0;
        });
        if (worst == nullptr) return false;
        log_.warn(
            "Normalisation moved the conditions apart further than their total intensities explain: it {}, and has made their totals "
            "differ {:.1f}-fold. If a few abundant {}s have displaced the others, or most really differ, it has erased that change. {}",
            describeShift_(*worst), std::exp2(std::abs(gaps.difference(*worst))), rows_, remedy_());
        return true;
      }

      bool warnOfRival_()
      {
        const BulkChange* worst = mostDoubtfulPeak_([&](const BulkChange& change) { return change.common.rival_height - highest_rival; });
        if (worst == nullptr) return false;
        log_.warn("Between {} the {}s' changes form two large groups, {:.2f} log2 apart, and normalisation cannot know which of them is "
                  "unchanged. {}",
                  worst->name(design_), rows_, std::abs(worst->common.rival - worst->common.value), remedy_());
        return true;
      }

      bool warnOfSmallBulk_()
      {
        const BulkChange* worst = mostDoubtfulPeak_([&](const BulkChange& change) { return limits_.share - shareNearby(change); });
        if (worst == nullptr) return false;
        log_.warn("Normalisation assumes that most {}s do not change, but between {} only {:.0f} % of {} move together, so all fold "
                  "changes may be off by a common amount. {}",
                  rows_, worst->name(design_), 100 * shareNearby(*worst), worst->proteins.size(), remedy_());
        return true;
      }

      /// The change for which `doubt` is greatest, if that is above zero; else null.
      [[nodiscard]] const BulkChange* mostDoubtful_(const std::function<double(const BulkChange&)>& doubt) const
      {
        const BulkChange* worst = nullptr;
        double greatest = 0;
        for (const BulkChange& change : evidence_.changes)
          if (const double own = doubt(change); own > greatest) std::tie(worst, greatest) = std::pair(&change, own);
        return worst;
      }

      /// The same without comparisons that have few proteins, such as those with a blank: their peaks say little.
      [[nodiscard]] const BulkChange* mostDoubtfulPeak_(const std::function<double(const BulkChange&)>& doubt) const
      {
        const int least = std::max(small_panel, (proteins_ + 3) / 4);
        return mostDoubtful_([&](const BulkChange& change) { return length(change.proteins) >= least ? doubt(change) : 0; });
      }

      [[nodiscard]] std::array<CommonValue, 2> peaksOfThirds_(const BulkChange& change) const
      {
        const auto [weak, strong] = outerThirds(pick(evidence_.intensities, change.proteins));
        return {change.commonAmong(weak), change.commonAmong(strong)};
      }

      /// By how much each column's strong proteins lie higher than its weak ones, against the proteins' means.
      [[nodiscard]] std::vector<double> tiltsOfColumns_() const
      {
        const std::vector<int> columns = indices(evidence_.abundances.columns());
        const auto [weak, strong] = outerThirds(evidence_.intensities);
        return subtracted(centreColumns(evidence_.abundances, {strong}, columns, Centre::Median),
                          centreColumns(evidence_.abundances, {weak}, columns, Centre::Median));
      }

      [[nodiscard]] std::string describeShift_(const BulkChange& change)
      {
        const double shift = offsets_.difference(change);
        return fmt::format("{} {} by {:.2f} log2 ({:.1f}-fold)", shift > 0 ? "lowered" : "raised", change.name(design_, "against"),
                           std::abs(shift), std::exp2(std::abs(shift)));
      }

      [[nodiscard]] std::string remedy_() const
      {
        return fmt::format("If the samples were loaded equally, give -normalization none; {}if some proteins are known not to change, name "
                           "them in -normalization_proteins.",
                           evidence_.intensities.empty() ? "" : "to compare shares of the total, -normalization sum; ");
      }

      [[nodiscard]] std::string_view adviceOnBias_() const
      {
        switch (evidence_.method)
        {
        case Normalization::Sum:
          return ". A significant result then means a change in the share of the total. If most amounts are unchanged, use -normalization "
                 "bulk.";
        case Normalization::Bulk:
        case Normalization::Trend:
          return " and may cause false discoveries. The other conditions pull the normalisation away from these: leave them out with "
                 "-drop_samples, or name constant proteins in -normalization_proteins.";
        default: return " and causes false discoveries. Use -normalization bulk.";
        }
      }

      const NormalizationEvidence& evidence_;
      const Design& design_;
      RunLog& log_;
      std::string_view rows_; ///< What they are called.
      int proteins_;
      Limits limits_;
      FactorModel model_;
      ColumnFit offsets_;
    };

    void announceUnchangedShares(const NormalizationEvidence& evidence, const Design& design, RunLog& log)
    {
      std::vector<RunningMean> shares(design.conditions.size());
      for (const BulkChange& change : evidence.changes)
        for (const int condition : {change.from, change.to})
          if (change.slope < 0 && change.terms.empty() && condition >= 0) shares[condition].add(change.common.share);

      std::vector<std::string> parts;
      for (int c = 0; c < length(shares); ++c)
        if (shares[c].count > 0) parts.push_back(fmt::format("{} {:.0f} %", design.conditions[c], 100 * shares[c].value()));
      if (parts.empty()) return;
      log.info("This share of the {}s looks unchanged (within two standard errors of the most common fold change): {}. More than a third "
               "is usually enough for the normalisation; about 95 % means that nothing changes.",
               levelName(evidence.level), join(parts, ", "));
    }
  }

  void announceShifts(const NormalizationEvidence& evidence, const Design& design, RunLog& log)
  {
    std::vector<RunningMean> shifts(design.conditions.size());
    for (int j = 0; j < length(evidence.columns); ++j) shifts[evidence.columns[j].condition].add(evidence.offsets[j]);
    const double centre = design.kind.holdsRatios() ? 0 : mean(evidence.offsets);
    std::vector<std::string> parts;
    for (int c = 0; c < length(shifts); ++c)
      if (shifts[c].count > 0) parts.push_back(fmt::format("{} {:+.2f}", design.conditions[c], centre - shifts[c].value()));
    if (parts.size() > 1 || design.kind.holdsRatios()) // a lone condition is moved only against a ratio of 1
      log.info("Normalisation added these log2 amounts to the conditions: {}. Equal loading gives amounts near 0, and 1 is twofold.",
               join(parts, ", "));
    announceUnchangedShares(evidence, design, log);
  }

  void warnOfDoubtfulNormalization(const NormalizationEvidence& evidence, const Design& design, RunLog& log)
  {
    Checks checks(evidence, design, log);
    const bool doubtful = evidence.method != Normalization::Sum && checks.warnOfAssumption(); // a total needs no unchanged bulk
    if (!doubtful) checks.warnOfBias();
    checks.warnOfTilt();
  }
}
