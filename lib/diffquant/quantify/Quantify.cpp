#include <diffquant/quantify/Bulk.h>
#include <diffquant/quantify/ConditionChecks.h>
#include <diffquant/quantify/LevelSingly.h>
#include <diffquant/quantify/LevellingChecks.h>
#include <diffquant/quantify/Quantify.h>
#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    using Way = Levelling::Way;

    /// Each column's mean, less the mean of them all. A polish is not quite indifferent to the loading of a sample, nor is
    /// imputation; after this they are, since the mean moves exactly as the loading does.
    RunOffsets roughOffsets(const Experiment& experiment)
    {
      RunOffsets offsets;
      RunningMean centre;
      for (const RunMatrix& run : experiment.runs)
        for (const double level : offsets.emplace_back(columnMeans(run.values))) centre.add(level);
      for (std::vector<double>& own : offsets)
        for (double& offset : own) offset = isMissing(offset) ? 0 : offset - centre.value();
      return offsets;
    }

    class Quantifier
    {
    public:
      Quantifier(const Experiment& experiment, const Design& design, const FeatureIndex& proteins, const LevellingPlan& plan,
                 const QuantifyOptions& options, RunLog& log)
          : experiment_(experiment), design_(design), proteins_(proteins), plan_(plan), options_(options), log_(log),
            serving_(plan.servingProteins(experiment, proteins)), tested_(listTestedColumns(experiment, design))
      {
        levelling_().on_constants = plan.on_constants;
        levelling_().of_ratios = design.ratios;
      }

      void takeAsLevelled(Way way, RunOffsets offsets)
      {
        levelling_().way = way;
        summarise_(std::move(offsets));
      }

      void levelFeaturesSingly() { summarise_(levelSingly_(tablesOfFeatures(experiment_, plan_))); }

      void levelProteinsSingly()
      {
        summarise_(uniformOffsets(experiment_));
        subtract_(levelSingly_(tablesOfProteins(levels_, serving_)));
      }

      /// Each sample's most frequent ratio, or its median one, becomes 1.
      void centreRatios()
      {
        summarise_(uniformOffsets(experiment_));
        const bool by_mode = plan_.method != Normalization::Median && length(serving_) >= least_values_for_mode;
        const std::vector<double> centres = columnCentres(testedLevels_(serving_), by_mode ? Centre::Mode : Centre::Median);
        subtractFromTested_(centres);
        noteProteins_(by_mode ? Way::Mode : Way::Median);
      }

      void levelInBulk()
      {
        summarise_(plan_.conventions.on_proteins || design_.ratios ? uniformOffsets(experiment_) : roughOffsets(experiment_));
        BulkLevelling bulk = levelOnBulk(testedLevels_(serving_), tested_, design_);
        subtractFromTested_(bulk.offsets);
        changes_ = std::move(bulk.changes);
        noteProteins_(Way::Bulk);
      }

      Quantities finish()
      {
        levelling_().level = experiment_.level;
        announceLevelling(levelling_(), log_);
        review_();
        if (measuresAbundance(options_.summary.summary) && !design_.ratios) separateBases(levels_);
        result_.abundances = joinRuns(levels_, length(design_.samples));
        return std::move(result_);
      }

    private:
      Levelling& levelling_() { return result_.levelling; }

      void summarise_(RunOffsets offsets)
      {
        Summarised summarised =
            options_.own_summary ? options_.own_summary() : summariseRuns(experiment_, design_, proteins_, offsets, options_.summary, log_);
        levels_ = std::move(summarised.levels);
        result_.unlinked = std::move(summarised.unlinked);
        result_.unreferenced = std::move(summarised.unreferenced);
        result_.links = options_.link_runs ? linkRuns(levels_, design_) : std::vector<RunLink>(proteins_.size());
        levelling_().offsets = std::move(offsets);
      }

      /// From the levels, in addition to what the features have lost.
      void subtract_(const RunOffsets& offsets)
      {
        levels_.subtract(offsets);
        for (int r = 0; r < length(offsets); ++r)
          for (int c = 0; c < length(offsets[r]); ++c) levelling_().offsets[r][c] += offsets[r][c];
        const std::vector<double> by_sample = joinOffsets(experiment_, offsets, length(design_.samples));
        for (RunLink& link : result_.links)
          for (UnusedLevel& unused : link.unused) unused.level -= by_sample[unused.sample];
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
        levelling_().way = way;
        levelling_().on_proteins = true;
        levelling_().rows = length(serving_);
      }

      RunOffsets levelSingly_(std::span<const RunTable> tables)
      {
        SingleLevelling found = levelSingly(tables, design_, plan_, log_);
        levelling_().way = Way::Median;
        if (found.used_mode) levelling_().way = found.used_median ? Way::ModeOrMedian : Way::Mode;
        levelling_().rows = found.fewest_rows;
        levelling_().on_proteins = plan_.conventions.on_proteins;
        levelling_().of_values = found.of_values;
        return std::move(found.offsets);
      }

      /// The columns that the model left out follow the tested ones of their run. References that have linked the runs stay where
      /// they are, and so agree.
      RunOffsets completeWithinRuns_(RunOffsets offsets)
      {
        const std::vector<RunTable> tables = tablesOfProteins(levels_, serving_);
        for (int r = 0; r < length(tables); ++r)
        {
          const RunTable& table = tables[r];
          if (plan_.on_constants) levelWithReplicates(table, design_, offsets[r], log_);
          offsets[r] = completeOffsets(table.values, table.rows, table.columns, std::move(offsets[r]));
          std::ranges::replace_if(offsets[r], isMissing, 0);
          if (!options_.link_runs) continue;
          for (const int c : design_.referencesAmong(table.samples)) offsets[r][c] = 0;
        }
        return offsets;
      }

      /// Some proteins by the tested columns, with their bases.
      [[nodiscard]] Matrix testedLevels_(std::span<const int> proteins) const
      {
        Matrix tested(length(proteins), length(tested_));
        for (int i = 0; i < tested.rows(); ++i)
          for (int j = 0; j < tested.columns(); ++j)
          {
            const TestedColumn& place = tested_[j];
            tested(i, j) = levels_.levels(proteins[i], levels_.starts[place.run] + place.column) + levels_.bases(proteins[i], place.run);
          }
        return tested;
      }

      void review_()
      {
        if (canCompareConditions(design_)) warnOfOddConditions(testedLevels_(indices(length(proteins_))), tested_, design_, log_);
        if (plan_.method == Normalization::None) return;
        const Way way = levelling_().way;
        if (way != Way::Bulk) changes_ = measureBulk(testedLevels_(serving_), tested_, design_);
        LevellingEvidence evidence{
            .columns = tested_, .changes = changes_, .proteins = length(serving_), .by_bulk = way == Way::Bulk, .level = experiment_.level};
        for (const TestedColumn& place : tested_)
        {
          const bool measured = hasValues(levels_.levels, levels_.starts[place.run] + place.column);
          evidence.offsets.push_back(measured ? levelling_().offsets[place.run][place.column] : missing);
        }
        announceShifts(evidence, design_, log_);
        if (plan_.assumes_most_unchanged) warnOfDoubtfulLevelling(evidence, design_, log_);
      }

      const Experiment& experiment_;
      const Design& design_;
      const FeatureIndex& proteins_;
      const LevellingPlan& plan_;
      const QuantifyOptions& options_;
      RunLog& log_;
      std::vector<int> serving_;
      std::vector<TestedColumn> tested_;
      RunLevels levels_;
      std::vector<BulkChange> changes_;
      Quantities result_;
    };
  }

  Quantities quantify(const Experiment& experiment, const Design& design, const FeatureIndex& proteins, const LevellingPlan& plan,
                      const QuantifyOptions& options, RunLog& log)
  {
    QuantifyOptions wanted = options;
    // Bulk rests on the summaries, which the noise of empty channels must not shape. MSstatsTMT's have been blanked by now.
    if (plan.method == Normalization::Bulk && !options.summary.censor_quantile) wanted.summary.skip_unused = true;
    Quantifier quantifier(experiment, design, proteins, plan, wanted, log);
    if (plan.method == Normalization::None)
      quantifier.takeAsLevelled(plan.done_before    ? Way::DoneBefore
                                : plan.by_standards ? Way::Standards
                                                    : Way::None,
                                uniformOffsets(experiment));
    else if (plan.method == Normalization::Bulk) quantifier.levelInBulk();
    else if (design.ratios) quantifier.centreRatios();
    else if (plan.conventions.on_proteins) quantifier.levelProteinsSingly();
    else quantifier.levelFeaturesSingly();
    return quantifier.finish();
  }

  Quantities quantifyLevelled(const Experiment& experiment, const Design& design, const FeatureIndex& proteins, const LevellingPlan& plan,
                              RunOffsets offsets, RunLog& log)
  {
    const QuantifyOptions options;
    Quantifier quantifier(experiment, design, proteins, plan, options, log);
    quantifier.takeAsLevelled(Way::MethodsOwn, std::move(offsets));
    return quantifier.finish();
  }
}
