#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/prepare/Normalization.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    constexpr int least_rows = 20;       ///< Below this a density peak is not to be trusted.
    constexpr int substitute_rows = 500; ///< Incomplete rows that stand in for complete ones: a column sees only some of them.

    struct Anchors
    {
      std::vector<int> rows;
      bool complete = true;
    };

    Anchors chooseAnchors(const Matrix& values, std::span<const int> rows)
    {
      std::vector<bool> measured(values.columns()); // a column without any value spoils no row
      std::vector<int> counts(values.rows());
      Anchors anchors;
      for (const int row : rows)
      {
        counts[row] = countPresent(values.row(row));
        for (int j = 0; j < values.columns(); ++j)
          if (!isMissing(values(row, j))) measured[j] = true;
        if (counts[row] > 0) anchors.rows.push_back(row);
      }
      if (anchors.rows.empty()) return anchors;
      std::vector<int> sorted = counts;
      std::ranges::sort(sorted, std::greater());
      const auto full = std::ranges::count(measured, true);
      const auto complete = std::ranges::count(counts, full);
      anchors.complete = complete >= std::min(least_rows, length(anchors.rows));
      const int needed = anchors.complete ? sorted.front() : sorted[std::min(substitute_rows, length(anchors.rows)) - 1];
      std::erase_if(anchors.rows, [&](int row) { return counts[row] < needed; });
      return anchors;
    }

    /// Adds to each offset the centre of what is left of its column's deviations from the row means.
    void refineOffsets(const Matrix& values, const std::vector<int>& rows, bool by_mode, std::vector<double>& offsets)
    {
      std::vector<double> levels;
      std::vector<double> shifted(values.columns());
      for (const int row : rows)
      {
        for (int j = 0; j < values.columns(); ++j) shifted[j] = values(row, j) - offsets[j];
        levels.push_back(mean(shifted));
      }
      parallelFor(values.columns(), [&](int j) {
        std::vector<double> deviations(rows.size());
        for (int i = 0; i < length(rows); ++i) deviations[i] = values(rows[i], j) - levels[i];
        const double centre = by_mode && countPresent(deviations) >= least_rows ? densityPeak(deviations, 0.5) : median(deviations);
        offsets[j] = centre;
      });
    }

    /// A sample so sparse that it has none of the anchors is levelled on all the rows that it does have.
    void levelSparseColumns(const Matrix& values, std::span<const int> rows, std::vector<double>& offsets)
    {
      if (countPresent(offsets) == length(offsets)) return;
      std::vector<double> wider = offsets;
      refineOffsets(values, {rows.begin(), rows.end()}, false, wider);
      for (int j = 0; j < length(offsets); ++j)
        if (isMissing(offsets[j])) offsets[j] = isMissing(wider[j]) ? 0 : wider[j];
    }
  }

  std::vector<bool> groupsForNormalization(const Catalog& catalog, const NormalizationOptions& options, RunLog& log)
  {
    std::vector<bool> serves(catalog.groups.size(), options.constant_proteins.empty());
    if (const auto count = std::ranges::count(catalog.groups, Issue::None, &ProteinGroup::issue);
        count < least_rows && options.constant_proteins.empty() && options.method != Normalization::None)
      log.warn("Normalisation assumes that most proteins do not change, and rests here on only {}: it may erase their real changes. "
               "Analyse the whole study, or give -normalization none or -normalization_proteins.",
               count);
    if (options.constant_proteins.empty()) return serves;
    if (options.method == Normalization::None)
      throw Error(Fault::BadOption, "-normalization_proteins has no use with -normalization none. Give one of the two.");
    std::set<std::string> constant;
    for (const std::string& entry : options.constant_proteins)
      for (const std::string& accession : split(entry, ';')) constant.insert(accession);
    const auto is_constant = [&](int member) // P02769 also stands for sp|P02769|ALBU_BOVIN
    {
      const std::string accession(catalog.accessions[member]);
      return constant.contains(accession) ||
             std::ranges::any_of(split(accession, '|'), [&](const std::string& part) { return constant.contains(part); });
    };
    for (int g = 0; g < length(catalog.groups); ++g)
      serves[g] = catalog.groups[g].issue == Issue::None && std::ranges::all_of(catalog.groups[g].members, is_constant);
    const auto count = std::ranges::count(serves, true);
    if (count == 0)
      throw Error(Fault::IncompatibleData,
                  "No protein group consists of the proteins in -normalization_proteins ({}). The input spells accessions like '{}'.",
                  quoteList(options.constant_proteins, 3), catalog.groups.empty() ? "" : catalog.groups.front().name);
    log.info("Normalising on the {} protein groups made of the {} constant proteins.", count, constant.size());
    return serves;
  }

  std::vector<double> levelColumns(const Matrix& values, std::span<const int> rows, Normalization method, RunLog& log)
  {
    std::vector<double> offsets(values.columns());
    if (method == Normalization::None) return offsets;
    const Anchors anchors = chooseAnchors(values, rows);
    if (length(anchors.rows) < least_rows && method == Normalization::Mode)
      throw Error(Fault::IncompatibleData,
                  "-normalization mode needs at least {} proteins or peptides with values, and there are {}. Use median or none.{}",
                  least_rows, anchors.rows.size(), log.describeRemovals());
    if (length(anchors.rows) < least_rows && method == Normalization::Auto)
      log.info("Normalisation: only {} rows can serve, too few for the mode, so their median does.", anchors.rows.size());
    if (anchors.rows.empty()) log.warn("A run has none of the proteins that serve for normalisation, and is left as it is.");
    if (!anchors.complete) log.info("Normalisation: too few rows are complete, so the {} most complete ones serve.", anchors.rows.size());
    // The mean of an incomplete row carries the loading of the columns it has, which a few rounds take out.
    for (int round = 0; round < (anchors.complete ? 1 : 8); ++round)
      refineOffsets(values, anchors.rows, method != Normalization::Median, offsets);
    levelSparseColumns(values, rows, offsets);
    return offsets;
  }

  void subtractOffsets(Matrix& values, std::span<const double> offsets)
  {
    for (int i = 0; i < values.rows(); ++i)
      for (int j = 0; j < values.columns(); ++j) values(i, j) -= offsets[j];
  }
}
