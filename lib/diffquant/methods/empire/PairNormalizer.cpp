#include <diffquant/base/Error.h>
#include <diffquant/methods/empire/PairNormalizer.h>
#include <diffquant/methods/empire/Shifts.h>
#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant::Empire
{
  namespace
  {
    ShiftRule chooseRule(const NormalizationPlan& plan, const Options& options)
    {
      if (options.shift) return ShiftRule::Given;
      switch (plan.method)
      {
      case Normalization::Median: return ShiftRule::MedianOfPeptides;
      case Normalization::Mode: return ShiftRule::ModeOfPeptides;
      case Normalization::Classic:
        if (plan.on_constants) return ShiftRule::MedianOfPeptides;
        return options.method == Variant::Published ? ShiftRule::ModeOfPeptides : ShiftRule::ModeOfProteins;
      default: return ShiftRule::Study;
      }
    }
  }

  PairNormalizer::PairNormalizer(const Experiment& experiment, const Design& design, const NormalizationPlan& plan, const Options& options)
      : experiment_(experiment), design_(design), plan_(plan), options_(options), rule_(chooseRule(plan, options)),
        offsets_(uniformOffsets(experiment, missing))
  {}

  std::vector<double> PairNormalizer::normalize(Comparison& comparison)
  {
    const std::vector<int> used =
        indicesWhere(length(comparison.runs), [&](int r) { return comparison.runs[r].first < comparison.runs[r].end; });
    std::vector<double> shifts(comparison.runs.size(), missing);
    for (const int r : used)
      shifts[r] = rule_ == ShiftRule::Study ? takeStudyOffsets_(comparison.runs[r], r) : normalizeAnew_(comparison, r);
    if (rule_ == ShiftRule::Study) return shifts;
    for (const int r : used) adopt_(comparison.runs[r], r); // only now that no run can fail any more
    return shifts;
  }

  double PairNormalizer::takeStudyOffsets_(ComparedRun& run, int number) const
  {
    run.offsets = offsets_[number];
    return mean(pick(run.offsets, run.columns[B])) - mean(pick(run.offsets, run.columns[A]));
  }

  double PairNormalizer::normalizeAnew_(Comparison& comparison, int run) const
  {
    if (plan_.method != Normalization::None)
      parallelFor(2, [&](int side) { normalizeReplicates(comparison, run, static_cast<Side>(side), design_); });
    ComparedRun& own = comparison.runs[run];
    const double shift = options_.shift ? *options_.shift : estimateShift_(comparison, own);
    for (const int c : own.columns[B]) own.offsets[c] += shift;
    return shift;
  }

  double PairNormalizer::estimateShift_(const Comparison& comparison, const ComparedRun& run) const
  {
    std::vector<int> peptides;
    for (int j = run.first; j < run.end; ++j)
      if (plan_.serves[comparison.peptides[j].group]) peptides.push_back(j);
    if (peptides.empty())
      throw Error(Fault::IncompatibleData,
                  "No peptide of the proteins in -normalization_proteins has {} values in both conditions. Name more proteins.",
                  options_.common.min_values);
    if (rule_ == ShiftRule::MedianOfPeptides) return medianOfFoldChanges(comparison, peptides);
    return rule_ == ShiftRule::ModeOfPeptides ? modeOfFoldChanges(comparison, peptides) : modeOfProteinChanges(comparison, peptides);
  }

  std::vector<double> PairNormalizer::completed_(int run) const
  {
    const RunMatrix& matrix = experiment_.runs[run];
    std::vector<double> offsets = completeOffsets(matrix.values, plan_.servingRows(matrix), indices(length(matrix.samples)), offsets_[run]);
    std::ranges::replace_if(offsets, isMissing, 0);
    return offsets;
  }

  void PairNormalizer::adopt_(const ComparedRun& run, int number)
  {
    std::vector<int> columns = run.columns[A];
    columns.insert(columns.end(), run.columns[B].begin(), run.columns[B].end());
    const auto distance_to = [&](std::span<const double> known) {
      RunningMean distance;
      for (const int c : columns) distance.add(known[c] - run.offsets[c]);
      return distance.value();
    };
    std::vector<double>& adopted = offsets_[number];
    double distance = countPresent(adopted) == 0 ? 0 : distance_to(adopted);
    if (isMissing(distance)) distance = distance_to(completed_(number)); // the pair shares no condition with the earlier ones
    for (const int c : columns)
      if (isMissing(adopted[c])) adopted[c] = run.offsets[c] + distance;
  }

  RunOffsets PairNormalizer::joinedOffsets() const
  {
    RunOffsets joined;
    for (int r = 0; r < length(offsets_); ++r) joined.push_back(completed_(r));
    return joined;
  }
}
