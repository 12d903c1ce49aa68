#include <diffquant/base/Error.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/testing/Eligibility.h>

#include <algorithm>

#include <numeric>
#include <set>

namespace DiffQuant
{
  namespace
  {
    Issue missingSides(const TestResult& row, const Contrast& contrast)
    {
      if (row.n_numerator == 0 && row.n_denominator == 0) return Issue::CompleteMissing;
      if (!contrast.hasTwoSides()) return Issue::None;
      return row.n_numerator == 0 || row.n_denominator == 0 ? Issue::OneConditionMissing : Issue::None;
    }

    void countByCondition(std::span<const double> values, const Design& design, std::span<double> counts)
    {
      for (int s = 0; s < length(values); ++s)
        if (design.samples[s].isTested() && !isMissing(values[s])) ++counts[design.samples[s].condition];
    }
  }

  Matrix countMeasuredSamples(const Matrix& abundances, const Design& design)
  {
    Matrix counts(abundances.rows(), length(design.conditions), 0);
    parallelFor(abundances.rows(), [&](int protein) { countByCondition(abundances.row(protein), design, counts.row(protein)); });
    return counts;
  }

  Matrix countMeasuredSamples(const Experiment& experiment, const FeatureIndex& proteins, const Design& design)
  {
    Matrix counts(length(proteins), length(design.conditions), 0);
    parallelFor(length(proteins), [&](int protein) {
      std::vector<double> any_value(design.samples.size(), missing);
      for (const FeatureRef feature : proteins[protein])
      {
        const std::span<const double> values = valuesAt(experiment, feature);
        const std::vector<int>& samples = experiment.runs[feature.run].samples;
        for (int c = 0; c < length(samples); ++c)
          if (!isMissing(values[c])) any_value[samples[c]] = values[c];
      }
      countByCondition(any_value, design, counts.row(protein));
    });
    return counts;
  }

  Matrix countMeasuredReplicates(const Matrix& abundances, const Design& design)
  {
    const Subjects subjects(design);
    const std::vector<int> tested = design.testedSamples();
    if (!subjects.hasBiologicalReplicates(tested)) return countMeasuredSamples(abundances, design);
    Matrix counts(abundances.rows(), length(design.conditions), 0);
    parallelFor(abundances.rows(), [&](int protein) {
      std::set<int> seen;
      for (const int s : tested)
        if (!isMissing(abundances(protein, s)) && seen.insert(subjects.replicatesOfSamples()[s]).second)
          ++counts(protein, design.samples[s].condition);
    });
    return counts;
  }

  std::vector<Issue> filterIssues(const Catalog& catalog)
  {
    std::vector<Issue> issues;
    issues.reserve(catalog.groups.size());
    for (const ProteinGroup& group : catalog.groups) issues.push_back(group.issue);
    return issues;
  }

  void requireReplicates(std::span<const Variance> residuals)
  {
    if (std::ranges::none_of(residuals, [](const Variance& residual) { return residual.df > 0; }))
      throw Error(Fault::IncompatibleData,
                  "No protein has a replicate to estimate the variance from. At least one condition needs two samples, and each category "
                  "of a block and each covariate uses up one more. For fold changes without tests, use ProteinDEqMS -method none.");
  }

  void refuseIdenticalReplicates()
  {
    throw Error(Fault::IncompatibleData, "Every protein has exactly the same abundance in all replicates, so no variance can be estimated. "
                                         "Check that the replicates are not copies; for a single protein give -normalization none.");
  }

  Eligibility::Eligibility(Matrix measured, std::vector<Issue> filtered, const Design& design, ValueFilter filter)
      : measured_(std::move(measured)), filtered_(std::move(filtered)), enough_ions_(measured_.rows(), 1), filter_(filter),
        sizes_(countMeasuredSamples(Matrix(1, length(design.samples), 0), design))
  {}

  void Eligibility::countReplicates(const Matrix& abundances, const Design& design)
  {
    if (!filter_.isActive()) return;
    replicates_ = countMeasuredReplicates(abundances, design);
    sizes_ = countMeasuredReplicates(Matrix(1, length(design.samples), 0), design);
  }

  std::string Eligibility::describeFilter() const
  {
    return filter_.isActive() ? fmt::format("To be tested, a protein needed {} of the contrast.", filter_.describe()) : "";
  }

  void Eligibility::requireIons(const Experiment& experiment, const FeatureIndex& proteins, int least)
  {
    if (least <= 1) return;
    parallelFor(length(proteins), [&](int p) { enough_ions_[p] = countIons(experiment, proteins[p]) >= least ? 1 : 0; });
  }

  void Eligibility::watchComparedIons(const Experiment& experiment, const FeatureIndex& proteins, const Design& design, int least)
  {
    if (!experiment.kind.holdsProteins()) coverage_.emplace(experiment, proteins, design);
    if (experiment.kind.level == RowLevel::Peptide) least = 1; // its own row has one ion or two; the threshold was its protein's
    least_compared_ = least > 1 ? least : 0;                   // MaxLFQ and the medians can do without any, and then say so
  }

  int Eligibility::conditionsMeasured(int protein) const
  {
    return measured_.columns() - static_cast<int>(std::ranges::count(measured(protein), 0));
  }

  bool Eligibility::hasEnoughValues_(int protein, const Contrast& contrast) const
  {
    const std::span<const double> counts = (replicates_.rows() > 0 ? replicates_ : measured_).row(protein);
    const std::span<const double> sizes = sizes_.row(0);
    const auto suffices = [&](double values, double samples) { return values >= filter_.neededOf(static_cast<int>(samples)); };
    if (contrast.isSlope() && contrast.by_condition.empty())
      return suffices(std::reduce(counts.begin(), counts.end()), std::reduce(sizes.begin(), sizes.end()));
    for (int c = 0; c < length(counts); ++c)
      if (contrast.involves(c) && suffices(counts[c], sizes[c]) == filter_.in_any) return filter_.in_any;
    return !filter_.in_any;
  }

  bool Eligibility::passes(int protein, const Contrast& contrast) const
  {
    return enough_ions_[protein] != 0 && (!filter_.isActive() || hasEnoughValues_(protein, contrast));
  }

  bool Eligibility::passesAny(int protein, const Contrasts& contrasts) const
  {
    return std::ranges::any_of(contrasts, [&](const Contrast& contrast) { return passes(protein, contrast); });
  }

  std::vector<int> Eligibility::proteinsToFit(const Contrasts& contrasts, const RunLog& log) const
  {
    std::vector<int> fitted = indicesWhere(proteins(), [&](int p) { return conditionsMeasured(p) > 0 && passesAny(p, contrasts); });
    if (fitted.empty())
      throw Error(Fault::IncompatibleData, "No protein has {} of a contrast. Lower {}.{}", filter_.describe(),
                  filter_.least_share > 0 ? "-min_share" : "-min_values", log.describeRemovals());
    return fitted;
  }

  std::vector<bool> Eligibility::passing(const Contrast& contrast) const
  {
    std::vector<bool> passed(proteins());
    for (int protein = 0; protein < proteins(); ++protein) passed[protein] = passes(protein, contrast);
    return passed;
  }

  TestResult Eligibility::screen(int protein, const Contrast& contrast) const
  {
    TestResult row{.issue = filtered_[protein]};
    const std::vector<double>& weights = contrast.sides();
    for (int c = 0; c < measured_.columns(); ++c)
    {
      const auto samples = static_cast<int>(measured_(protein, c));
      if (weights.empty() || weights[c] > 0) row.n_numerator += samples;
      else if (weights[c] < 0) row.n_denominator += samples;
    }
    if (row.issue == Issue::None) row.issue = missingSides(row, contrast);
    // A filter that wants values in each condition fails for the absence itself.
    const bool absent = admits_absence_ && row.issue == Issue::OneConditionMissing && (filter_.in_any || passes(protein, contrast));
    if (absent) row.issue = Issue::None;
    if (row.issue == Issue::None && !passes(protein, contrast)) row.issue = Issue::TooFewValues;
    const IonCoverage::Count ions = coverage_ ? coverage_->count(protein, contrast) : IonCoverage::Count();
    if (ions.all == 0) return row;
    row.compared_ions = ions.compared;
    if (absent) return row;
    if (row.issue == Issue::None && ions.compared < least_compared_) row.issue = Issue::TooFewValues;
    if (row.issue == Issue::None && 2 * ions.compared < ions.all) row.addFlag(Flag::FewIonsCompared);
    return row;
  }
}
