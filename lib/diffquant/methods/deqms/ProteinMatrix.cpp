#include <diffquant/base/Error.h>
#include <diffquant/methods/deqms/ProteinMatrix.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/MaxLfq.h>
#include <diffquant/stats/MedianPolish.h>

#include <algorithm>
#include <numeric>

namespace DiffQuant
{
  namespace
  {
    constexpr int most_samples_for_maxlfq = 100; ///< Its cost grows with their square, and then with their cube.

    /// The columns of a block by their part. `references` and `tested` count within `used`.
    struct RunColumns
    {
      std::vector<int> used;
      std::vector<int> references;
      std::vector<int> tested;
      std::vector<int> targets; ///< For each tested one, its column of the protein matrix.
      int plex = -1;

      RunColumns(const RunMatrix& block, const Design& design)
      {
        const std::vector<int> all_tested = design.testedSamples();
        const Factor plexes = design.plexes();
        for (int j = 0; j < length(block.samples); ++j)
        {
          const Sample& sample = design.samples[block.samples[j]];
          if (sample.role == Sample::Role::Empty) continue;
          if (sample.role == Sample::Role::Reference) references.push_back(length(used));
          if (sample.condition >= 0)
          {
            tested.push_back(length(used));
            targets.push_back(static_cast<int>(std::ranges::lower_bound(all_tested, block.samples[j]) - all_tested.begin()));
            plex = plexes.level[block.samples[j]];
          }
          used.push_back(j);
        }
      }
    };

    ProteinSummary chooseSummary(const Experiment& experiment, const Design& design, const std::vector<RunColumns>& runs,
                                 ProteinSummary wanted)
    {
      const auto without = std::ranges::find_if(runs, [](const RunColumns& run) { return !run.tested.empty() && run.references.empty(); });
      if (wanted == ProteinSummary::Ratio && without != runs.end())
        throw Error(Fault::BadOption,
                    "-summary ratio needs reference samples, and {} has none. Name their condition with -reference, or use -summary sweep.",
                    experiment.isobaric ? "the run '" + experiment.runs[without - runs.begin()].name + "'" : "the design");
      if (wanted != ProteinSummary::Auto || experiment.protein_level) return wanted;
      if (!experiment.isobaric)
        return length(runs.front().used) > most_samples_for_maxlfq ? ProteinSummary::Polish : ProteinSummary::MaxLfq;
      return design.plexes().levels.size() > 1 && without == runs.end() ? ProteinSummary::Ratio : ProteinSummary::Sweep;
    }

    LinkedLevels summarise(Matrix features, ProteinSummary summary, const RunColumns& run)
    {
      switch (summary)
      {
      case ProteinSummary::Sweep: return {medianSweep(std::move(features))};
      case ProteinSummary::Ratio: return {medianRatio(std::move(features), run.references)};
      case ProteinSummary::Polish: return {medianPolish(std::move(features)).columns};
      case ProteinSummary::MaxLfq: return maxLfq(features);
      default: return {features.transposed().column(0)}; // a protein table's only row
      }
    }

    double combineCounts(std::vector<double> counts, PlexCount rule)
    {
      std::erase(counts, 0);
      if (counts.empty()) return missing;
      switch (rule)
      {
      case PlexCount::Min: return std::ranges::min(counts);
      case PlexCount::Mean: return mean(counts);
      case PlexCount::Median: return median(counts);
      case PlexCount::Max: return std::ranges::max(counts);
      default: return std::reduce(counts.begin(), counts.end());
      }
    }

    class MatrixBuilder
    {
    public:
      MatrixBuilder(const Experiment& experiment, const Design& design, const MatrixOptions& options, RunLog& log)
          : experiment_(experiment), options_(options), log_(log), groups_(length(experiment.catalog.groups)),
            samples_(length(design.testedSamples())), rows_by_plex_(groups_, length(design.plexes().levels), 0),
            rows_by_sample_(options.count == CountRule::SampleMin ? groups_ : 0, samples_, 0), matrix_{Matrix(groups_, samples_),
                                                                                                       std::vector<double>(samples_),
                                                                                                       {},
                                                                                                       std::vector<int>(groups_),
                                                                                                       std::vector<char>(groups_),
                                                                                                       std::vector<int>(groups_)}
      {
        for (const RunMatrix& block : experiment.runs) runs_.emplace_back(block, design);
        matrix_.summary = chooseSummary(experiment, design, runs_, options.summary);
        if (!experiment.protein_level) log.info("Summary: {}.", describeSummary(matrix_.summary));
        if (options.normalization.method == Normalization::Auto) log.info("Normalisation: mode{}.", runs_.size() > 1 ? ", run by run" : "");
        const std::vector<bool> serves = groupsForNormalization(experiment.catalog, options.normalization, log);
        std::ranges::copy_if(indices(groups_), std::back_inserter(anchors_), [&](int g) { return serves[g]; });
      }

      ProteinMatrix build()
      {
        std::vector<Matrix> levels;
        levels.reserve(runs_.size());
        for (int r = 0; r < length(runs_); ++r) levels.push_back(runs_[r].tested.empty() ? Matrix(groups_, 0) : summariseRun_(r));
        log_.removed(std::reduce(matrix_.unreferenced.begin(), matrix_.unreferenced.end()), "features",
                     "no value in a reference sample (-summary sweep needs none)");
        averageRuns_(levels, normalise_(levels));
        for (int g = 0; g < groups_; ++g) matrix_.counts.push_back(count_(g));
        return std::move(matrix_);
      }

    private:
      Matrix summariseRun_(int r)
      {
        const RunMatrix& block = experiment_.runs[r];
        const RunColumns& run = runs_[r];
        const std::vector<std::vector<int>> rows = rowsByGroup(block, groups_);
        Matrix levels(groups_, length(run.tested));
        const auto summariseGroup = [&](int g) {
          if (rows[g].empty()) return;
          Matrix features = block.values.selectRows(rows[g]);
          if (length(run.used) < features.columns()) features = features.selectColumns(run.used);
          tally_(g, features, run);
          const LinkedLevels summary = summarise(std::move(features), matrix_.summary, run);
          for (int j = 0; j < levels.columns(); ++j) levels(g, j) = summary.levels[run.tested[j]];
          if (summary.sets > 1) matrix_.unlinked[g] = 1;
        };
        log_.forEach(runs_.size() > 1 ? "Summarising " + block.name : "Summarising", groups_, summariseGroup);
        return levels;
      }

      void tally_(int g, const Matrix& features, const RunColumns& run)
      {
        for (int i = 0; i < features.rows(); ++i)
        {
          if (countPresent(features.row(i)) == 0) continue;
          ++rows_by_plex_(g, run.plex);
          ++matrix_.features[g];
          if (matrix_.summary == ProteinSummary::Ratio &&
              std::ranges::all_of(run.references, [&](int j) { return isMissing(features(i, j)); }))
            ++matrix_.unreferenced[g];
          for (int j = 0; j < length(run.tested) && rows_by_sample_.rows() > 0; ++j)
            rows_by_sample_(g, run.targets[j]) += isMissing(features(i, run.tested[j])) ? 0 : 1;
        }
      }

      double count_(int g)
      {
        if (experiment_.protein_level)
        {
          const double count = experiment_.catalog.groups[g].count;
          matrix_.features[g] = isMissing(count) ? 0 : static_cast<int>(count);
          return count;
        }
        if (options_.count == CountRule::SampleMin) return 1 + std::ranges::min(rows_by_sample_.row(g));
        return combineCounts({rows_by_plex_.row(g).begin(), rows_by_plex_.row(g).end()}, options_.plex_count);
      }

      /// DEqMS's rule. Constant proteins are few and may each be missing somewhere, so they are levelled row by row instead.
      [[nodiscard]] bool byColumnMedians_() const
      {
        return options_.normalization.method == Normalization::Median && options_.normalization.constant_proteins.empty();
      }

      /// The offsets of each run's columns. The mode levels the channels within a run, and then the runs with each other.
      std::vector<std::vector<double>> normalise_(const std::vector<Matrix>& levels)
      {
        std::vector<std::vector<double>> offsets;
        Matrix run_means(groups_, length(runs_));
        for (int r = 0; r < length(runs_); ++r)
        {
          std::vector<double>& own = offsets.emplace_back();
          for (int j = 0; j < levels[r].columns() && byColumnMedians_(); ++j) own.push_back(median(levels[r].column(j)));
          if (byColumnMedians_() || levels[r].columns() == 0) continue;
          own = levelColumns(levels[r], anchors_, options_.normalization.method, log_);
          if (runs_.size() == 1) continue;
          Matrix levelled = levels[r];
          subtractOffsets(levelled, own);
          for (int g = 0; g < groups_; ++g) run_means(g, r) = mean(levelled.row(g));
        }
        if (runs_.size() == 1 || byColumnMedians_()) return offsets;
        RunLog quiet; // it would repeat what the runs have said
        const std::vector<double> between = levelColumns(run_means, anchors_, options_.normalization.method, quiet);
        for (int r = 0; r < length(runs_); ++r)
          for (double& offset : offsets[r]) offset += between[r];
        return offsets;
      }

      /// A sample is in several runs if its plex was measured repeatedly.
      void averageRuns_(const std::vector<Matrix>& levels, const std::vector<std::vector<double>>& offsets)
      {
        std::vector<std::vector<ColumnRef>> sources(samples_);
        for (int r = 0; r < length(runs_); ++r)
          for (int j = 0; j < length(runs_[r].targets); ++j) sources[runs_[r].targets[j]].push_back({r, j});
        std::vector<double> values;
        for (int s = 0; s < samples_; ++s)
        {
          for (const ColumnRef& source : sources[s]) matrix_.offsets[s] += offsets[source.block][source.column] / length(sources[s]);
          for (int g = 0; g < groups_; ++g)
          {
            values.clear();
            for (const ColumnRef& source : sources[s])
              values.push_back(levels[source.block](g, source.column) - offsets[source.block][source.column]);
            matrix_.levels(g, s) = mean(values);
          }
        }
      }

      const Experiment& experiment_;
      const MatrixOptions& options_;
      RunLog& log_;
      int groups_;
      int samples_;
      Matrix rows_by_plex_;
      Matrix rows_by_sample_;
      ProteinMatrix matrix_;
      std::vector<RunColumns> runs_;
      std::vector<int> anchors_; ///< The groups that serve for normalisation.
    };
  }

  std::string_view describeSummary(ProteinSummary summary)
  {
    switch (summary)
    {
    case ProteinSummary::Sweep: return "median sweeping";
    case ProteinSummary::Ratio: return "median ratios to the reference samples";
    case ProteinSummary::Polish: return "median polish";
    case ProteinSummary::MaxLfq: return "MaxLFQ";
    default: return "the input's own protein intensities";
    }
  }

  ProteinMatrix buildProteinMatrix(const Experiment& experiment, const Design& design, const MatrixOptions& options, RunLog& log)
  {
    return MatrixBuilder(experiment, design, options, log).build();
  }
}
