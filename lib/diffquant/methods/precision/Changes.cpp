#include <diffquant/design/JointTests.h>
#include <diffquant/methods/precision/AbsenceTest.h>
#include <diffquant/methods/precision/Changes.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/testing/AcrossPlexes.h>

#include <algorithm>

namespace DiffQuant::Precision
{
  ChangeFinder::ChangeFinder(const AbundanceData& data, const Contrasts& contrasts, const Ingredients& ingredients)
      : data_(data), contrasts_(contrasts), ion_bias_(ingredients.ion_bias && data.abundances.calibration().knows_noise),
        absent_conditions_(ingredients.absent_conditions)
  {
    const int conditions = length(data.model.conditions);
    const LeastSquares complete(data.x, indices(data.x.rows()));
    if (!data.across_plexes.empty()) without_plexes_ = withoutPlexBlock(data.model).modelMatrix();
    for (const Contrast& contrast : contrasts)
    {
      if (!contrast.isJoint())
      {
        const bool across = std::ranges::count(data.across_plexes, length(weights_)) > 0;
        weights_.push_back(data.model.weightsOf(contrast));
        depths_.emplace_back(data, across && without_plexes_ ? LeastSquares(*without_plexes_, indices(data.x.rows())) : complete,
                             weights_.back());
      }
      else if (contrast.isOverall())
        for (int c = 0; c < conditions; ++c)
          against_first_.emplace_back(data, complete, deviationOf(contrast, conditions, c, std::array{0}));
      else
        for (const Contrast& deviation : listDeviations(contrast, conditions))
          of_interaction_.emplace_back(data, complete, deviation.weights);
    }
  }

  std::vector<Change> ChangeFinder::find(const ProteinFit& fit, const Variance& variance, const DropoutPrior& dropout) const
  {
    const Protein protein{fit, variance, dropout, ion_bias_ ? data_.abundances.fits(fit.number(), without_plexes_.has_value()) : nullptr};
    std::vector<Change> changes;
    changes.reserve(contrasts_.size());
    for (int k = 0; k < length(contrasts_); ++k)
      changes.push_back(contrasts_[k].isJoint() ? joint_(protein, contrasts_[k]) : ofContrast_(protein, k));
    return changes;
  }

  Change ChangeFinder::ofContrast_(const Protein& protein, int contrast) const
  {
    const ProteinFit& fit = protein.fit;
    const std::optional<ProteinFit::Estimate> estimate = fit.estimate(weights_[contrast]);
    if (!estimate && std::ranges::count(data_.across_plexes, contrast) > 0) return acrossPlexes_(protein, contrast);
    if (!estimate && !absent_conditions_) return {};
    if (!estimate)
      return {.absence = testAbsence(data_, fit, weights_[contrast], protein.variance, protein.dropout),
              .presence = presence_(protein, contrast)};

    LinearChange change = linearChange_(fit.model(), *estimate);
    change.against_zero = contrasts_[contrast].sumOfWeights() != 0;
    return {estimate->value,
            estimate->unscaled_variance,
            ionErrors_(protein, change),
            depthVariance_(protein, contrast),
            {},
            presence_(protein, contrast)};
  }

  Change ChangeFinder::acrossPlexes_(const Protein& protein, int contrast) const
  {
    const std::vector<double>& values = protein.fit.abundances().values;
    if (!without_plexes_) return {};
    const LeastSquares model(*without_plexes_, indicesWhere(length(values), [&](int s) { return !isMissing(values[s]); }));
    const std::optional<std::vector<double>> basis = model.weigh(weights_[contrast]);
    if (!basis && !absent_conditions_) return {};
    if (!basis) return {.absence = testAbsence(data_, protein.fit, weights_[contrast], protein.variance, protein.dropout)};

    LinearChange change = linearChange_(model, {dot(*basis, model.fit(values).effects), dot(*basis, *basis), *basis});
    change.link = data_.referenced ? LinearChange::Link::References : LinearChange::Link::Ions;
    return {.of_ions = ionErrors_(protein, change), .of_depth = depthVariance_(protein, contrast)};
  }

  double ChangeFinder::depthVariance_(const Protein& protein, int contrast) const
  {
    return std::pow(depths_[contrast].depthBias(protein.fit.number(), protein.fit.sharedVariance(protein.variance.value)), 2);
  }

  std::optional<Presence> ChangeFinder::presence_(const Protein& protein, int contrast) const
  {
    const std::optional<ConditionPair> pair = contrasts_[contrast].asPair();
    if (!pair || !absent_conditions_ || data_.model.random_subjects) return std::nullopt; // a subject's samples drop out together
    std::optional<Presence> presence = countPresence(data_, protein.fit, *pair, weights_[contrast]);
    if (presence)
      presence->depth_ratio = depths_[contrast].detectionRatio(protein.fit.number(), protein.fit.sharedVariance(protein.variance.value));
    return presence;
  }

  Change ChangeFinder::joint_(const Protein& protein, const Contrast& joint) const
  {
    constexpr int most_examined = 10; // conditions, for the errors of ions and depth
    const ProteinFit& fit = protein.fit;
    const int conditions = length(data_.model.conditions);
    const std::vector<int> present = indicesWhere(conditions, [&](int c) { return fit.valuesIn(c) > 0; });
    Change untested{.unscaled_variance = 0, .absence = absent_conditions_ ? anyAbsence_(protein, joint, present) : std::nullopt};
    std::vector<ProteinFit::Estimate> estimates;
    for (const int c : present)
    {
      const std::vector<double> deviation = deviationOf(joint, conditions, c, present);
      if (deviation.empty()) continue;
      const std::optional<ProteinFit::Estimate> estimate = fit.estimate(deviation);
      if (!estimate) return untested;
      estimates.push_back(*estimate);
    }
    if (estimates.empty()) return untested;

    Change change = std::move(untested);
    std::vector<std::vector<double>> bases; // the deviations sum to zero, so the first adds nothing
    for (const ProteinFit::Estimate& estimate : std::span(estimates).subspan(1)) bases.push_back(estimate.basis);
    const JointHypothesis hypothesis(std::move(bases));
    change.joint = {hypothesis.meanSquare(fit.fit().effects), hypothesis.rank()};
    const std::vector<int> examined = evenSelection(indices(length(estimates)), joint.isOverall() ? most_examined : conditions);
    for (const int i : examined)
    {
      change.unscaled_variance += estimates[i].unscaled_variance;
      change.of_ions.add(ionErrors_(protein, linearChange_(fit.model(), estimates[i])));
    }
    change.of_ions.heterogeneity.df /= length(examined); // they are the same ions each time
    change.of_depth = jointDepthVariance_(protein, joint, pick(present, examined));
    return change;
  }

  double ChangeFinder::jointDepthVariance_(const Protein& protein, const Contrast& joint, std::span<const int> examined) const
  {
    const auto bias_of = [&](const SideDepths& depths) {
      return depths.depthBias(protein.fit.number(), protein.fit.sharedVariance(protein.variance.value));
    };
    std::vector<double> bias;
    if (!joint.isOverall())
    {
      std::ranges::transform(of_interaction_, std::back_inserter(bias), bias_of);
      return dot(bias, bias);
    }
    std::ranges::transform(examined, std::back_inserter(bias), [&](int c) { return bias_of(against_first_[c]); });
    return variance(bias) * (length(bias) - 1);
  }

  std::optional<TestResult> ChangeFinder::anyAbsence_(const Protein& protein, const Contrast& joint, std::span<const int> present) const
  {
    const int conditions = length(data_.model.conditions);
    std::optional<TestResult> least;
    for (const int c : indicesWhere(conditions, [&](int each) { return protein.fit.valuesIn(each) == 0; }))
    {
      const std::vector<double> deviation = deviationOf(joint, conditions, c, present);
      const auto row = deviation.empty() ? std::nullopt : testAbsence(data_, protein.fit, deviation, protein.variance, protein.dropout);
      if (row && (!least || row->p < least->p)) least = row;
    }
    return least;
  }

  LinearChange ChangeFinder::linearChange_(const LeastSquares& model, const ProteinFit::Estimate& estimate) const
  {
    if (!ion_bias_) return {};
    const std::vector<double> influence = model.influence(estimate.basis);
    const std::vector<double> zeros(data_.quantities.abundances.columns());
    LinearChange change{estimate.value, zeros, zeros};
    for (int s = 0; s < length(influence); ++s)
    {
      if (model.weights()[s] == 0) continue;
      change.influence[data_.samples[s]] = influence[s];
      change.predictor[data_.samples[s]] = influence[s] / model.weights()[s] / estimate.unscaled_variance;
    }
    return change;
  }

  IonErrors ChangeFinder::ionErrors_(const Protein& protein, const LinearChange& change) const
  {
    if (!protein.runs) return {};
    return findIonErrors(*protein.runs, change, data_.abundances.calibration().model);
  }
}
