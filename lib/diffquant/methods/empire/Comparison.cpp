#include <diffquant/methods/empire/Comparison.h>

#include <boost/sort/pdqsort/pdqsort.hpp>

#include <algorithm>

namespace DiffQuant::Empire
{
  namespace
  {
    constexpr int bins_per_side = 32;

    ComparedRun describeRun(const RunMatrix& matrix, const Design& design, PerSide<int> conditions)
    {
      ComparedRun run{&matrix, {}, std::vector<double>(matrix.samples.size(), 0)};
      for (int c = 0; c < length(matrix.samples); ++c)
        for (const Side side : {A, B})
          if (design.samples[matrix.samples[c]].condition == conditions[side]) run.columns[side].push_back(c);
      return run;
    }

    std::vector<Peptide> passingRows(const std::vector<ComparedRun>& runs, PerSide<int> needed)
    {
      std::vector<Peptide> peptides;
      for (int r = 0; r < length(runs); ++r)
      {
        const RunMatrix& matrix = *runs[r].matrix;
        for (int row = 0; row < matrix.values.rows(); ++row)
        {
          Peptide peptide{r, row, matrix.features[row].group};
          for (const Side side : {A, B})
            for (const int c : runs[r].columns[side]) peptide.counts[side] += isMissing(matrix.values(row, c)) ? 0 : 1;
          if (peptide.counts[A] >= needed[A] && peptide.counts[B] >= needed[B]) peptides.push_back(peptide);
        }
      }
      return peptides;
    }

    /// Removes the peptides of the proteins that have fewer than `least` distinct ions among them.
    void requireIons(std::vector<Peptide>& peptides, const Experiment& experiment, int least)
    {
      if (least <= 1) return;
      FeatureIndex passing(experiment.catalog.groups.size());
      for (const Peptide& peptide : peptides) passing[peptide.group].push_back({peptide.run, peptide.row});
      std::vector<int> ions;
      for (const std::vector<FeatureRef>& features : passing) ions.push_back(countIons(experiment, features));
      std::erase_if(peptides, [&](const Peptide& peptide) { return ions[peptide.group] < least; });
    }

    /// Replaces `values`, if there are more than `bins`, by the means of that many equal parts of their distribution.
    /// A value on a border is split, so the overall mean stays exactly as it was.
    void binMeans(std::vector<double>& values, int bins)
    {
      const std::int64_t count = length(values);
      if (count <= bins) return;
      boost::sort::pdqsort_branchless(values.begin(), values.end());
      for (std::int64_t bin = 0; bin < bins; ++bin) // on a common scale, a value is `bins` long and a bin `count`
      {
        double sum = 0;
        for (std::int64_t i = bin * count / bins; i * bins < (bin + 1) * count; ++i)
          sum += values[i] * static_cast<double>(std::min((i + 1) * bins, (bin + 1) * count) - std::max(i * bins, bin * count));
        values[bin] = sum / static_cast<double>(count); // later bins start beyond this place
      }
      values.resize(bins);
    }
  }

  void Comparison::load(int peptide, PerSide<std::vector<double>>& values) const
  {
    const ComparedRun& run = runs[peptides[peptide].run];
    const std::span<const double> row = run.matrix->values.row(peptides[peptide].row);
    for (const Side side : {A, B})
    {
      values[side].clear();
      for (const int c : run.columns[side])
        if (!isMissing(row[c])) values[side].push_back(row[c] - run.offsets[c]);
    }
  }

  int Comparison::width(Side side) const
  {
    int most = 0;
    for (const ComparedRun& run : runs) most = std::max(most, length(run.columns[side]));
    return most;
  }

  /// A residual counts as its sample does in the score, as in Welch's test. With unequal conditions that would rest on the few samples
  /// of the smaller, so the residuals are then pooled, as in Student's.
  double Comparison::residualWeight(const Peptide& peptide, Side side) const
  {
    const double own = peptide.counts[side];
    const double total = peptide.counts[A] + peptide.counts[B];
    return std::sqrt(unequal ? (own - 1) / (own * (total - 2)) : (total - own) / (own * total));
  }

  double Comparison::pairShare(Side first, Side second) const
  {
    return std::min(1.0, exact_pairs / (static_cast<double>(width(first)) * width(second)));
  }

  Comparison selectPeptides(const Experiment& experiment, const Design& design, PerSide<int> conditions, const Options& options)
  {
    Comparison comparison;
    comparison.samples = length(design.samples);
    comparison.exact_pairs = options.exact_up_to * options.exact_up_to;
    for (const RunMatrix& matrix : experiment.runs) comparison.runs.push_back(describeRun(matrix, design, conditions));
    const auto [fewer, more] = std::minmax({comparison.width(A), comparison.width(B)});
    comparison.unequal = options.method == Variant::Calibrated && 2 * more >= 3 * fewer;
    const auto needed_in = [&](Side side) { return options.common.valueFilter().neededOf(length(design.samplesOf(conditions[side]))); };
    comparison.peptides = passingRows(comparison.runs, {needed_in(A), needed_in(B)});

    requireIons(comparison.peptides, experiment, options.common.prepare.min_features);

    comparison.proteins.resize(experiment.catalog.groups.size());
    for (int j = 0; j < length(comparison.peptides); ++j)
    {
      comparison.proteins[comparison.peptides[j].group].push_back(j);
      ComparedRun& run = comparison.runs[comparison.peptides[j].run];
      if (run.end == 0) run.first = j;
      run.end = j + 1;
    }
    return comparison;
  }

  void FoldChanges::compute(const Comparison& comparison, int peptide)
  {
    comparison.load(peptide, sides_);
    const double pairs = static_cast<double>(sides_[A].size()) * static_cast<double>(sides_[B].size());
    if (pairs > comparison.exact_pairs)
      for (const Side side : {A, B}) binMeans(sides_[side], bins_per_side);
    changes_.clear();
    for (const double a : sides_[A])
      for (const double b : sides_[B]) changes_.push_back(b - a);
    binMeans(changes_, comparison.exact_pairs);
    weight_ = pairs / length(changes_);
  }
}
