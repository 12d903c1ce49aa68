#include <diffquant/quantify/Bulk.h>
#include <diffquant/quantify/ConditionChecks.h>
#include <diffquant/quantify/Intensities.h>
#include <diffquant/quantify/NormalizationChecks.h>
#include <diffquant/quantify/Quantify.h>
#include <diffquant/quantify/SampleWise.h>
#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    using Way = AppliedNormalization::Way;

    /// Each column's mean, less the mean of them all. A polish is not quite indifferent to the loading of a sample, nor is
    /// imputation; after this they are, since the mean moves exactly as the loading does.
    RunOffsets roughOffsets(const Experiment& experiment)
    {
      RunOffsets offsets;
      RunningMean centre;
      for (const RunMatrix& run : experiment.runs)
        for (const double abundance : offsets.emplace_back(columnMeans(run.values))) centre.add(abundance);
      for (std::vector<double>& own : offsets)
        for (double& offset : own) offset = isMissing(offset) ? 0 : offset - centre.value();
      return offsets;
    }

    class Quantifier
    {
    public:
      Quantifier(const Experiment& experiment, const Design& design, const FeatureIndex& proteins, const NormalizationPlan& plan,
                 const QuantifyOptions& options, RunLog& log)
          : experiment_(experiment), design_(design), proteins_(proteins), plan_(plan), options_(options), log_(log),
            serving_(plan.servingProteins(experiment, proteins)), tested_(listTestedColumns(experiment, design))
      {
        normalization_().on_constants = plan.on_constants;
        normalization_().of_ratios = design.kind.holdsRatios();
      }

      void takeAsNormalized(Way way, RunOffsets offsets)
      {
        normalization_().way = way;
        summarise_(std::move(offsets));
      }

      void normalizeFeaturesSampleWise() { summarise_(normalizeSampleWise_(tablesOfFeatures(experiment_, plan_))); }

      void normalizeProteinsSampleWise()
      {
        summarise_(uniformOffsets(experiment_));
        subtract_(normalizeSampleWise_(tablesOfProteins(abundances_, serving_)));
      }

      /// Each sample's most frequent ratio, or its median one, becomes 1.
      void centreRatios()
      {
        summarise_(uniformOffsets(experiment_));
        const bool by_mode = plan_.method != Normalization::Median && length(serving_) >= least_values_for_mode;
        const std::vector<double> centres = columnCentres(testedAbundances_(serving_), by_mode ? Centre::Mode : Centre::Median);
        subtractFromTested_(centres);
        noteProteins_(by_mode ? Way::Mode : Way::Median);
      }

      void normalizeInBulk()
      {
        summarise_(plan_.conventions.on_proteins || design_.kind.holdsRatios() ? uniformOffsets(experiment_) : roughOffsets(experiment_));
        subtractFromTested_(normalizeOnBulk(testedAbundances_(serving_), tested_, design_));
        noteProteins_(Way::Bulk);
        if (plan_.method == Normalization::Trend) subtractTrend_();
      }

      void equalizeTotals()
      {
        const std::vector<RunTable> tables = tablesOfFeatures(experiment_, plan_);
        RunOffsets totals = totalIntensities(experiment_, design_, plan_.serves);
        normalization_().rows = std::numeric_limits<int>::max();
        for (int r = 0; r < length(tables); ++r)
        {
          if (plan_.on_constants) normalizeWithReplicates(tables[r], design_, totals[r], log_);
          const double usual = countPresent(totals[r]) > 0 ? mean(totals[r]) : 0;
          std::ranges::replace_if(totals[r], isMissing, usual);
          normalization_().rows = std::min(normalization_().rows, length(tables[r].rows));
        }
        normalization_().way = Way::Sum;
        normalization_().on_proteins = experiment_.kind.holdsProteins();
        summarise_(totals);
        if (options_.own_summary) abundances_.subtract(relativeToBase_(std::move(totals)));
      }

      Quantities finish()
      {
        normalization_().level = experiment_.kind.level;
        announceNormalization(normalization_(), log_);
        if (plan_.reviewed) review_();
        if (measuresAbundance(options_.summary.summary) && !design_.kind.holdsRatios()) separateBases(abundances_);
        result_.abundances = joinRuns(abundances_, length(design_.samples));
        return std::move(result_);
      }

    private:
      AppliedNormalization& normalization_() { return result_.normalization; }

      void summarise_(RunOffsets offsets)
      {
        Summarised summarised =
            options_.own_summary ? options_.own_summary() : summariseRuns(experiment_, design_, proteins_, offsets, options_.summary, log_);
        abundances_ = std::move(summarised.abundances);
        result_.unlinked = std::move(summarised.unlinked);
        result_.unreferenced = std::move(summarised.unreferenced);
        result_.links = options_.link_runs ? linkRuns(abundances_, design_) : std::vector<RunLink>(proteins_.size());
        normalization_().offsets = std::move(offsets);
      }

      void subtractTrend_()
      {
        const std::vector<double> intensities = intensities_();
        normalization_()
            .trend.emplace(testedAbundances_(serving_), pick(intensities, serving_), tested_, design_)
            .subtractFrom(abundances_, intensities);
        normalization_().way = Way::Trend;
      }

      [[nodiscard]] std::vector<double> intensities_() const
      {
        return proteinIntensities(experiment_, design_, proteins_, result_.normalization.offsets);
      }

      /// Abundances that are relative to the references of their run, or to its tested samples, have lost the mean offset of these.
      [[nodiscard]] RunOffsets relativeToBase_(RunOffsets offsets) const
      {
        const Summary base = options_.summary.summary;
        for (int r = 0; r < length(offsets) && (base == Summary::Ratio || base == Summary::Sweep); ++r)
        {
          const std::vector<int>& samples = experiment_.runs[r].samples;
          const double lost =
              mean(pick(offsets[r], base == Summary::Ratio ? design_.referencesAmong(samples) : design_.testedAmong(samples)));
          for (double& offset : offsets[r]) offset -= isMissing(lost) ? 0 : lost;
        }
        return offsets;
      }

      /// From the abundances, in addition to what the features have lost.
      void subtract_(const RunOffsets& offsets)
      {
        abundances_.subtract(offsets);
        for (int r = 0; r < length(offsets); ++r)
          for (int c = 0; c < length(offsets[r]); ++c) normalization_().offsets[r][c] += offsets[r][c];
        const std::vector<double> by_sample = joinOffsets(experiment_, offsets, length(design_.samples));
        for (RunLink& link : result_.links)
          for (UnusedAbundance& unused : link.unused) unused.abundance -= by_sample[unused.sample];
      }

      /// `found` has an offset for each tested column.
      void subtractFromTested_(std::span<const double> found)
      {
        RunOffsets offsets = uniformOffsets(experiment_, missing);
        for (int j = 0; j < length(tested_); ++j) offsets[tested_[j].run][tested_[j].column] = found[j];
        subtract_(completeWithinRuns_(std::move(offsets)));
      }

      void noteProteins_(Way way)
      {
        normalization_().way = way;
        normalization_().on_proteins = true;
        normalization_().rows = length(serving_);
      }

      RunOffsets normalizeSampleWise_(std::span<const RunTable> tables)
      {
        SampleWiseOffsets found = normalizeSampleWise(tables, design_, plan_, log_);
        normalization_().way = Way::Median;
        if (found.used_mode) normalization_().way = found.used_median ? Way::ModeOrMedian : Way::Mode;
        normalization_().rows = found.fewest_rows;
        normalization_().on_proteins = plan_.conventions.on_proteins;
        normalization_().of_values = found.of_values;
        return std::move(found.offsets);
      }

      /// The columns that the model left out follow the tested ones of their run. References that have linked the runs stay where
      /// they are, and so agree.
      RunOffsets completeWithinRuns_(RunOffsets offsets)
      {
        const std::vector<RunTable> tables = tablesOfProteins(abundances_, serving_);
        for (int r = 0; r < length(tables); ++r)
        {
          const RunTable& table = tables[r];
          if (plan_.on_constants) normalizeWithReplicates(table, design_, offsets[r], log_);
          offsets[r] = completeOffsets(table.values, table.rows, table.columns, std::move(offsets[r]));
          std::ranges::replace_if(offsets[r], isMissing, 0);
          if (!options_.link_runs) continue;
          for (const int c : design_.referencesAmong(table.samples)) offsets[r][c] = 0;
        }
        return offsets;
      }

      /// Some proteins by the tested columns, with their bases.
      [[nodiscard]] Matrix testedAbundances_(std::span<const int> proteins) const
      {
        Matrix tested(length(proteins), length(tested_));
        for (int i = 0; i < tested.rows(); ++i)
          for (int j = 0; j < tested.columns(); ++j)
          {
            const TestedColumn& place = tested_[j];
            tested(i, j) = abundances_.abundances(proteins[i], abundances_.starts[place.run] + place.column) +
                           abundances_.bases(proteins[i], place.run);
          }
        return tested;
      }

      /// Missing for a column without abundances.
      [[nodiscard]] std::vector<double> ofTestedColumns_(const RunOffsets& offsets) const
      {
        std::vector<double> own;
        own.reserve(tested_.size());
        for (const auto& [run, column, sample, condition] : tested_)
          own.push_back(hasValues(abundances_.abundances, abundances_.starts[run] + column) ? offsets[run][column] : missing);
        return own;
      }

      [[nodiscard]] NormalizationEvidence gatherEvidence_() const
      {
        NormalizationEvidence evidence{.method = plan_.method,
                                       .level = experiment_.kind.level,
                                       .columns = tested_,
                                       .offsets = ofTestedColumns_(result_.normalization.offsets),
                                       .abundances = testedAbundances_(serving_)};
        const BulkComparisons asked = comparisonsAskedFor(plan_.contrasts, evidence.abundances, tested_, design_);
        evidence.changes = measureBulk(evidence.abundances, tested_, design_, asked);
        if (const std::vector<double> intensities = intensities_(); tellsIntensities(experiment_, intensities))
          evidence.intensities = pick(intensities, serving_);
        evidence.totals = [this] { return ofTestedColumns_(totalIntensities(experiment_, design_, plan_.serves)); };
        return evidence;
      }

      void review_()
      {
        if (canCompareConditions(design_)) warnOfOddConditions(testedAbundances_(indices(length(proteins_))), tested_, design_, log_);
        if (plan_.method == Normalization::None) return;
        const NormalizationEvidence evidence = gatherEvidence_();
        announceShifts(evidence, design_, log_);
        if (plan_.assumes_most_unchanged) warnOfDoubtfulNormalization(evidence, design_, log_);
      }

      const Experiment& experiment_;
      const Design& design_;
      const FeatureIndex& proteins_;
      const NormalizationPlan& plan_;
      const QuantifyOptions& options_;
      RunLog& log_;
      std::vector<int> serving_;
      std::vector<TestedColumn> tested_;
      RunAbundances abundances_;
      Quantities result_;
    };
  }

  Quantities quantify(const Experiment& experiment, const Design& design, const FeatureIndex& proteins, const NormalizationPlan& plan,
                      const QuantifyOptions& options, RunLog& log)
  {
    QuantifyOptions wanted = options;
    // The noise of empty channels shapes the summaries only where a published method has it so. MSstatsTMT's have been blanked by now.
    if ((plan.restsOnBulk() || plan.method == Normalization::Sum) && !options.summary.censor_quantile) wanted.summary.skip_unused = true;
    Quantifier quantifier(experiment, design, proteins, plan, wanted, log);
    if (plan.method == Normalization::None)
      quantifier.takeAsNormalized(plan.done_before    ? Way::DoneBefore
                                  : plan.by_standards ? Way::Standards
                                                      : Way::None,
                                  uniformOffsets(experiment));
    else if (plan.restsOnBulk()) quantifier.normalizeInBulk();
    else if (plan.method == Normalization::Sum) quantifier.equalizeTotals();
    else if (design.kind.holdsRatios()) quantifier.centreRatios();
    else if (plan.conventions.on_proteins) quantifier.normalizeProteinsSampleWise();
    else quantifier.normalizeFeaturesSampleWise();
    return quantifier.finish();
  }

  Quantities quantifyNormalized(const Experiment& experiment, const Design& design, const FeatureIndex& proteins,
                                const NormalizationPlan& plan, RunOffsets offsets, RunLog& log)
  {
    const QuantifyOptions options;
    Quantifier quantifier(experiment, design, proteins, plan, options, log);
    quantifier.takeAsNormalized(Way::MethodsOwn, std::move(offsets));
    return quantifier.finish();
  }
}
