#include <diffquant/quantify/LabelledAbundances.h>
#include <diffquant/quantify/SummariseRuns.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <atomic>
#include <numeric>

namespace DiffQuant
{
  namespace
  {
    constexpr int most_samples_for_maxlfq = 100; ///< Its cost grows with their square, and then with their cube.

    /// How one run is read.
    struct RunPlan
    {
      std::vector<int> columns;    ///< Those that take part; none if the run is skipped.
      std::vector<int> references; ///< Positions within `columns`.
      double floor = -infinite;    ///< The least normalised log2 value that counts.
    };

    RunPlan planRun(const RunMatrix& run, const Design& design, std::span<const double> offsets, const SummaryOptions& options)
    {
      RunPlan plan;
      if (options.skip_unused && design.testedAmong(run.samples).empty()) return plan;
      for (int c = 0; c < length(run.samples); ++c)
      {
        const Sample::Role role = design.samples[run.samples[c]].role;
        if (role == Sample::Role::Reference) plan.references.push_back(length(plan.columns));
        if (role != Sample::Role::Empty || !options.skip_unused) plan.columns.push_back(c);
      }
      if (options.censor_quantile) plan.floor = 0;
      if (options.censor_quantile > 0) plan.floor = std::max(0.0, censoringThreshold(run.values, offsets, *options.censor_quantile));
      return plan;
    }

    int countUnreferenced(const Matrix& table, std::span<const int> references)
    {
      const auto lacks_reference = [&](int i) {
        return countPresent(table.row(i)) > 0 && std::ranges::all_of(references, [&](int j) { return isMissing(table(i, j)); });
      };
      return length(indicesWhere(table.rows(), lacks_reference));
    }

    int countLoneValues(const Matrix& table)
    {
      return length(indicesWhere(table.rows(), [&](int i) { return countPresent(table.row(i)) == 1; }));
    }

    class Summariser
    {
    public:
      Summariser(const Experiment& experiment, const Design& design, const RunOffsets& offsets, const SummaryOptions& options, int proteins)
          : experiment_(experiment), offsets_(offsets), options_(options), plans_(experiment.runs.size())
      {
        parallelFor(length(plans_), [&](int r) { plans_[r] = planRun(experiment.runs[r], design, offsets[r], options); });
        result_.abundances = RunAbundances(experiment, proteins);
        result_.unlinked.resize(proteins);
        result_.unreferenced.resize(proteins);
      }

      /// `features` are those of one run.
      void add(int protein, std::span<const FeatureRef> features)
      {
        const int run = features.front().run;
        const RunPlan& plan = plans_[run];
        if (plan.columns.empty()) return;
        Matrix table = read_(features);
        if (experiment_.kind.labelling == Labelling::Channels && options_.summary != Summary::Ratio) unpaired_ += blankLoneValues(table);
        if (options_.summary == Summary::Ratio) result_.unreferenced[protein] += countUnreferenced(table, plan.references);
        if (options_.summary == Summary::Msstats) lone_ += countLoneValues(table);

        const ProteinAbundances found = summarise(std::move(table), options_.summary, plan.references, options_.impute);
        const std::span<double> abundances = result_.abundances.inRun(protein, run);
        for (int j = 0; j < length(plan.columns); ++j) abundances[plan.columns[j]] = found.abundances[j];
        result_.abundances.bases(protein, run) = options_.relative_polish ? 0 : found.base;
        if (found.unlinked) result_.unlinked[protein] = 1;
      }

      /// Once all runs of the protein have been added.
      void alignRuns(int protein, std::span<const FeatureRef> features)
      {
        if (experiment_.kind.labelling == Labelling::Channels && options_.summary == Summary::MaxLfq && !features.empty())
          alignRunsByIons(experiment_, offsets_, features, protein, result_.abundances);
      }

      Summarised finish(RunLog& log)
      {
        log.removed(unpaired_, "values", "no other channel of their run has the peptide ion, so they do not enter the protein's abundance");
        log.removed(too_low_, "values",
                    options_.censor_quantile > 0 ? "they lie below the limit of -censor_quantile" : "they fall below 1 when normalised");
        log.removed(lone_, "features", "they have a single value in their run (-summary msstats)");
        log.removed(std::reduce(result_.unreferenced.begin(), result_.unreferenced.end()), "features",
                    "no value in a reference sample (-summary sweep needs none)");
        return std::move(result_);
      }

    private:
      Matrix read_(std::span<const FeatureRef> features)
      {
        const RunPlan& plan = plans_[features.front().run];
        const std::vector<double>& offsets = offsets_[features.front().run];
        Matrix table(length(features), length(plan.columns));
        for (int i = 0; i < table.rows(); ++i)
        {
          const std::span<const double> values = valuesAt(experiment_, features[i]);
          for (int j = 0; j < table.columns(); ++j)
          {
            const double value = values[plan.columns[j]] - offsets[plan.columns[j]];
            if (value < plan.floor) ++too_low_;
            else table(i, j) = value;
          }
        }
        return table;
      }

      const Experiment& experiment_;
      const RunOffsets& offsets_;
      const SummaryOptions& options_;
      std::vector<RunPlan> plans_;
      Summarised result_;
      std::atomic<std::int64_t> too_low_ = 0;
      std::atomic<std::int64_t> lone_ = 0;
      std::atomic<std::int64_t> unpaired_ = 0;
    };
  }

  Summarised summariseRuns(const Experiment& experiment, const Design& design, const FeatureIndex& proteins, const RunOffsets& offsets,
                           const SummaryOptions& options, RunLog& log)
  {
    Summariser summariser(experiment, design, offsets, options, length(proteins));
    log.forEach("Summarising proteins", length(proteins), [&](int protein) {
      for (const std::span<const FeatureRef> features : splitByRun(proteins[protein])) summariser.add(protein, features);
      summariser.alignRuns(protein, proteins[protein]);
    });
    return summariser.finish(log);
  }

  Summary chooseSummary(const Experiment& experiment, const Design& design)
  {
    if (experiment.kind.holdsProteins()) return Summary::Input;
    if (design.kind.holdsRatios()) return Summary::Median; // the others take each feature's own abundance out, and with it the ratio
    if (!experiment.kind.isIsobaric() && experiment.kind.labelling != Labelling::Channels)
    {
      const auto used = length(design.samples) - std::ranges::count(design.samples, Sample::Role::Empty, &Sample::role);
      return used > most_samples_for_maxlfq ? Summary::Polish : Summary::MaxLfq;
    }
    const bool bridged = design.plexes().categories.size() > 1 && runsWithoutReference(experiment, design).empty();
    if (bridged) return Summary::Ratio;
    return experiment.kind.isIsobaric() ? Summary::Sweep : Summary::MaxLfq;
  }

  std::vector<int> runsWithoutReference(const Experiment& experiment, const Design& design)
  {
    return indicesWhere(length(experiment.runs), [&](int r) {
      const std::vector<int>& samples = experiment.runs[r].samples;
      return !design.testedAmong(samples).empty() && design.referencesAmong(samples).empty();
    });
  }

  double censoringThreshold(const Matrix& run, std::span<const double> offsets, double quantile)
  {
    std::vector<double> values;
    for (int i = 0; i < run.rows(); ++i)
      for (int j = 0; j < run.columns(); ++j)
        if (const double value = run(i, j) - offsets[j]; value > 0) values.push_back(value);
    std::ranges::sort(values);
    const double upper_tail = quantileOfSorted(values, quantile) - quantileOfSorted(values, 0.75);
    return quantileOfSorted(values, 0.25) - upper_tail;
  }
}
