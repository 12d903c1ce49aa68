#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/quantify/SampleWise.h>
#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    using Runs = ToolConventions::Runs;

    /// A sample with less than this share of the usual number of values does not decide which rows are complete. Sound runs on unlike
    /// instruments can differ threefold.
    constexpr double sparse_share = 0.25;

    std::vector<std::string> namesOf(const Design& design, std::span<const int> samples)
    {
      std::vector<std::string> names;
      for (const int s : samples) names.push_back(design.samples[s].name);
      return names;
    }

    [[noreturn]] void refuseUnanchored(const Sample& sample)
    {
      throw Error(Fault::IncompatibleData,
                  "Sample '{}' has no value for any protein of -normalization_proteins, so it cannot be normalised. List more "
                  "proteins, or take the sample out of the design.",
                  sample.name);
    }

    class SampleWiseNormalizer
    {
    public:
      SampleWiseNormalizer(const Design& design, const NormalizationPlan& plan, RunLog& log) : design_(design), plan_(plan), log_(log)
      {
        const ToolConventions& conventions = plan.conventions;
        by_mode_ = (plan.method == Normalization::Classic ? conventions.classic : plan.method) == Normalization::Mode;
        result_.of_values = !by_mode_ && conventions.median_of_values;
      }

      SampleWiseOffsets normalize(std::span<const RunTable> tables)
      {
        for (const RunTable& table : tables) result_.offsets.push_back(normalizeRun_(table));
        if (plan_.conventions.runs == Runs::ByMedians) subtractCommonMedian_();
        for (std::vector<double>& offsets : result_.offsets) std::ranges::replace_if(offsets, isMissing, 0);
        if (plan_.conventions.runs == Runs::ByRowMeans && !result_.of_values && tables.size() > 1) normalizeRunsByRowMeans_(tables);
        if (!sparse_.empty())
          log_.warn("{}: under a quarter of the usual number of values, and yet -normalization classic normalises all samples on the rows "
                    "that every sample has. Use -normalization bulk, or take blanks and failed runs out of the design.",
                    quoteList(namesOf(design_, sparse_)));
        return std::move(result_);
      }

    private:
      /// The positions of the columns that shape the rows' means.
      [[nodiscard]] std::vector<int> leaders_(const RunTable& table) const
      {
        return indicesWhere(length(table.samples), [&](int c) {
          const Sample& sample = design_.samples[table.samples[c]];
          return sample.isTested() || (plan_.conventions.references_lead && sample.role == Sample::Role::Reference);
        });
      }

      std::vector<double> normalizeRun_(const RunTable& table)
      {
        std::vector<double> offsets = result_.of_values ? normalizeOnValues_(table) : normalizeOnDeviations_(table);
        if (!plan_.on_constants) return offsets;
        normalizeWithReplicates(table, design_, offsets, log_);
        for (const int c : leaders_(table))
          if (isMissing(offsets[c]) && hasValues(table.values, table.columns[c])) refuseUnanchored(design_.samples[table.samples[c]]);
        return offsets;
      }

      std::vector<double> normalizeOnValues_(const RunTable& table)
      {
        record_(false, length(table.rows));
        return columnMedians(table.values, table.rows, table.columns);
      }

      std::vector<double> normalizeOnDeviations_(const RunTable& table)
      {
        std::vector<double> offsets(table.columns.size(), missing);
        const std::vector<int> leaders = leaders_(table);
        if (leaders.empty()) return offsets;
        const std::vector<int> columns = pick(table.columns, leaders);
        const Anchors anchors = chooseAnchors_(table, leaders);
        if (anchors.rows.empty()) return offsets;
        record_(useMode_(anchors), length(anchors.rows));
        const std::vector<double> found = centreColumns(table.values, anchors, columns, centre_());
        const std::vector<double> completed = completeOffsets(table.values, table.rows, columns, found);
        for (int i = 0; i < length(leaders); ++i) offsets[leaders[i]] = completed[i];
        if (plan_.conventions.runs == Runs::ByMedians) return placeAtRunMedian_(table, offsets);
        return completeOffsets(table.values, table.rows, table.columns, std::move(offsets));
      }

      /// A blank with a little carry-over would otherwise leave only its few proteins complete. Classic keeps that fault, and warns.
      Anchors chooseAnchors_(const RunTable& table, const std::vector<int>& leaders)
      {
        const std::vector<int> columns = pick(table.columns, leaders);
        const std::vector<double> counts = countByColumn(table.values, indices(table.values.rows()), columns);
        const double least = sparse_share * median(counts);
        const std::vector<int> full = indicesWhere(length(counts), [&](int i) { return counts[i] >= least; });
        if (plan_.method != Normalization::Classic) return chooseAnchors(table.values, table.rows, pick(columns, full));

        Anchors anchors = chooseAnchors(table.values, table.rows, columns);
        for (int i = 0; i < length(counts); ++i)
          if (anchors.complete && !plan_.on_constants && counts[i] > 0 && counts[i] < least) sparse_.push_back(table.samples[leaders[i]]);
        return anchors;
      }

      [[nodiscard]] bool useMode_(const Anchors& anchors) const
      {
        if (length(anchors.rows) >= least_values_for_mode) return by_mode_;
        if (plan_.method != Normalization::Mode) return false;
        throw Error(Fault::IncompatibleData,
                    "-normalization mode needs at least {} proteins or peptides with values, and there are {}. Use median or none.{}",
                    least_values_for_mode, anchors.rows.size(), log_.describeRemovals());
      }

      [[nodiscard]] Centre centre_() const { return by_mode_ ? Centre::Mode : Centre::Median; }

      void record_(bool mode, int rows)
      {
        const bool first = !result_.used_mode && !result_.used_median;
        result_.fewest_rows = first ? rows : std::min(rows, result_.fewest_rows);
        result_.used_mode = result_.used_mode || mode;
        result_.used_median = result_.used_median || !mode;
      }

      /// Turns deviations within a run into abundances, like the medians that the other channels keep.
      static std::vector<double> placeAtRunMedian_(const RunTable& table, std::span<const double> deviations)
      {
        std::vector<double> abundances = columnMedians(table.values, table.rows, table.columns);
        std::vector<double> normalized(abundances.size());
        for (int c = 0; c < length(abundances); ++c) normalized[c] = abundances[c] - deviations[c];
        const double centre = median(normalized);
        for (int c = 0; c < length(abundances); ++c)
          if (!isMissing(deviations[c])) abundances[c] = centre + deviations[c];
        return abundances;
      }

      void subtractCommonMedian_()
      {
        std::vector<double> all;
        for (const std::vector<double>& offsets : result_.offsets) all.insert(all.end(), offsets.begin(), offsets.end());
        const double common = median(all);
        for (std::vector<double>& offsets : result_.offsets)
          for (double& offset : offsets) offset -= common;
      }

      /// The tables share their rows.
      void normalizeRunsByRowMeans_(std::span<const RunTable> tables)
      {
        const std::vector<int>& rows = tables.front().rows;
        Matrix means(tables.front().values.rows(), length(tables));
        for (int r = 0; r < length(tables); ++r)
        {
          const std::vector<int> leaders = leaders_(tables[r]);
          const std::vector<double> own =
              rowMeans(tables[r].values, rows, pick(tables[r].columns, leaders), pick(result_.offsets[r], leaders));
          for (int i = 0; i < length(rows); ++i) means(rows[i], r) = own[i];
        }
        const std::vector<int> runs = indices(length(tables));
        const Anchors anchors = chooseAnchors(means, rows, runs);
        const std::vector<double> between = completeOffsets(means, rows, runs, centreColumns(means, anchors, runs, centre_()));
        for (int r = 0; r < length(tables); ++r)
          for (double& offset : result_.offsets[r]) offset += isMissing(between[r]) ? 0 : between[r];
      }

      const Design& design_;
      const NormalizationPlan& plan_;
      RunLog& log_;
      bool by_mode_ = false;
      std::vector<int> sparse_; ///< Samples that Classic lets choose the rows.
      SampleWiseOffsets result_;
    };
  }

  std::vector<RunTable> tablesOfFeatures(const Experiment& experiment, const NormalizationPlan& plan)
  {
    std::vector<RunTable> tables;
    tables.reserve(experiment.runs.size());
    for (const RunMatrix& run : experiment.runs)
      tables.push_back({run.values, indices(length(run.samples)), run.samples, plan.servingRows(run)});
    return tables;
  }

  std::vector<RunTable> tablesOfProteins(const RunAbundances& abundances, const std::vector<int>& serving)
  {
    std::vector<RunTable> tables;
    tables.reserve(abundances.runs());
    for (int r = 0; r < abundances.runs(); ++r)
      tables.push_back({abundances.abundances, abundances.columnsOf(r), pick(abundances.samples, abundances.columnsOf(r)), serving});
    return tables;
  }

  SampleWiseOffsets normalizeSampleWise(std::span<const RunTable> tables, const Design& design, const NormalizationPlan& plan, RunLog& log)
  {
    return SampleWiseNormalizer(design, plan, log).normalize(tables);
  }

  void normalizeWithReplicates(const RunTable& table, const Design& design, std::span<double> offsets, RunLog& log)
  {
    const auto condition_of = [&](int c) { return design.samples[table.samples[c]].condition; };
    const std::vector<double> known(offsets.begin(), offsets.end());
    for (const int c : design.testedAmong(table.samples))
    {
      if (!isMissing(known[c]) || !hasValues(table.values, table.columns[c])) continue;
      const std::vector<int> replicates = indicesWhere(length(known), [&](int other) { return condition_of(other) == condition_of(c); });
      const std::vector<double> completed =
          completeOffsets(table.values, indices(table.values.rows()), pick(table.columns, replicates), pick(known, replicates));
      offsets[c] = completed[std::ranges::find(replicates, c) - replicates.begin()];
      const Sample& sample = design.samples[table.samples[c]];
      if (isMissing(offsets[c])) refuseUnanchored(sample);
      log.warn("Sample '{}' has no value for any protein of -normalization_proteins, so it was normalised to its replicates on all "
               "proteins. List more proteins to normalise it like the others.",
               sample.name);
    }
  }
}
