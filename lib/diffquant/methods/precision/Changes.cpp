#include <diffquant/methods/precision/AbsenceTest.h>
#include <diffquant/methods/precision/Changes.h>
#include <diffquant/stats/Descriptive.h>

namespace DiffQuant::Precision
{
  namespace
  {
    /// One condition less the mean of some.
    std::vector<double> deviation(const Design& model, int condition, std::span<const int> others)
    {
      std::vector<double> weights(model.testedColumns());
      for (const int c : others) weights[c] = -1.0 / length(others);
      weights[condition] += 1;
      return weights;
    }
  }

  ChangeFinder::ChangeFinder(const AbundanceData& data, const Contrasts& contrasts, const Ingredients& ingredients)
      : data_(data), contrasts_(contrasts), ion_bias_(ingredients.ion_bias && data.abundances.calibration().knows_noise),
        absent_conditions_(ingredients.absent_conditions)
  {
    const LeastSquares complete(data.x, indices(data.x.rows()));
    for (const Contrast& contrast : contrasts)
    {
      if (!contrast.isOverall()) depths_.emplace_back(data, complete, weights_.emplace_back(data.model.weightsOf(contrast)));
      for (int c = 0; c < length(data.model.conditions) && contrast.isOverall(); ++c)
        against_first_.emplace_back(data, complete, deviation(data.model, c, std::array{0}));
    }
  }

  std::vector<Change> ChangeFinder::find(const ProteinFit& protein, const Variance& variance, const DropoutPrior& dropout) const
  {
    const Subject subject{protein, variance, dropout,
                          ion_bias_ ? data_.abundances.fits(protein.number()) : std::vector<Abundances::RunFit>()};
    std::vector<Change> changes;
    changes.reserve(contrasts_.size());
    for (int k = 0; k < length(contrasts_); ++k) changes.push_back(contrasts_[k].isOverall() ? overall_(subject) : ofContrast_(subject, k));
    return changes;
  }

  Change ChangeFinder::ofContrast_(const Subject& subject, int contrast) const
  {
    const ProteinFit& protein = subject.protein;
    const std::optional<ProteinFit::Estimate> estimate = protein.estimate(weights_[contrast]);
    if (!estimate && !absent_conditions_) return {};
    if (!estimate) return {.absence = testAbsence(data_, protein, weights_[contrast], subject.variance, subject.dropout)};
    const double bias = depths_[contrast].depthBias(protein.number(), protein.sharedVariance(subject.variance.value));
    return {estimate->value, estimate->unscaled_variance, ionErrors_(subject, *estimate, contrasts_[contrast].sumOfWeights() != 0),
            bias * bias};
  }

  Change ChangeFinder::overall_(const Subject& subject) const
  {
    constexpr int most_examined = 10; // conditions, for the errors of ions and depth
    const ProteinFit& protein = subject.protein;
    const std::vector<int> present = indicesWhere(length(against_first_), [&](int c) { return protein.valuesIn(c) > 0; });
    Change change{.unscaled_variance = 0, .absence = absent_conditions_ ? anyAbsence_(subject, present) : std::nullopt};
    std::vector<ProteinFit::Estimate> estimates;
    for (const int c : present)
      if (const auto estimate = protein.estimate(deviation(data_.model, c, present))) estimates.push_back(*estimate);
    if (present.size() < 2 || estimates.size() < present.size()) return change;

    change.rank = length(present) - 1;
    std::vector<std::vector<double>> bases;
    for (const ProteinFit::Estimate& estimate : std::span(estimates).subspan(1)) bases.push_back(estimate.basis);
    change.mean_square = JointHypothesis(std::move(bases)).meanSquare(protein.fit().effects);
    std::vector<double> bias;
    for (const int i : evenSelection(indices(length(present)), most_examined))
    {
      change.unscaled_variance += estimates[i].unscaled_variance;
      change.of_ions.add(ionErrors_(subject, estimates[i], false));
      bias.push_back(against_first_[present[i]].depthBias(protein.number(), protein.sharedVariance(subject.variance.value)));
    }
    change.of_ions.heterogeneity.df /= length(bias); // they are the same ions each time
    change.of_depth = variance(bias) * (length(bias) - 1);
    return change;
  }

  std::optional<TestResult> ChangeFinder::anyAbsence_(const Subject& subject, std::span<const int> present) const
  {
    std::optional<TestResult> least;
    for (int c = 0; c < length(against_first_); ++c)
    {
      if (subject.protein.valuesIn(c) > 0) continue;
      const auto row = testAbsence(data_, subject.protein, deviation(data_.model, c, present), subject.variance, subject.dropout);
      if (row && (!least || row->p < least->p)) least = row;
    }
    return least;
  }

  IonErrors ChangeFinder::ionErrors_(const Subject& subject, const ProteinFit::Estimate& estimate, bool against_zero) const
  {
    if (subject.runs.empty()) return {};
    const std::vector<double> influence = subject.protein.model().influence(estimate.basis);
    const std::vector<double>& weights = subject.protein.abundances().weights;
    const std::vector<double> zeros(data_.quantities.abundances.columns());
    LinearChange change{zeros, zeros, against_zero};
    for (int s = 0; s < length(influence); ++s)
    {
      if (weights[s] == 0) continue;
      change.influence[data_.samples[s]] = influence[s];
      change.predictor[data_.samples[s]] = influence[s] / weights[s] / estimate.unscaled_variance;
    }
    return findIonErrors(subject.runs, change, data_.abundances.calibration().model.effect_variance);
  }
}
