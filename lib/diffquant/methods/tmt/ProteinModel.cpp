#include <diffquant/methods/tmt/ProteinModel.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant::Tmt
{
  namespace
  {
    /// The sum of the weights of one sign (1 or -1), as a positive number.
    double sideWeight(std::span<const double> weights, int sign)
    {
      double sum = 0;
      for (const double weight : weights) sum += std::max(sign * weight, 0.0);
      return sum;
    }

    /// The contrast's weights without the absent conditions, each side scaled back to its total.
    std::vector<double> presentWeights(const Contrast& contrast, std::span<const int> counts)
    {
      std::vector<double> weights = contrast.weights;
      for (int g = 0; g < length(weights); ++g)
        if (counts[g] == 0) weights[g] = 0;
      for (const int sign : {1, -1})
      {
        const double scale = sideWeight(contrast.weights, sign) / sideWeight(weights, sign);
        for (double& weight : weights)
          if (sign * weight > 0) weight *= scale;
      }
      return weights;
    }

    ContrastEstimate checkContrast(const Contrast& contrast, std::span<const int> counts, int min_values)
    {
      TestResult sides;
      int fewest = std::numeric_limits<int>::max();
      for (int g = 0; g < length(counts); ++g)
      {
        if (contrast.weights[g] == 0) continue;
        (contrast.weights[g] > 0 ? sides.n_numerator : sides.n_denominator) += counts[g];
        fewest = std::min(fewest, counts[g]);
      }
      if (sides.missingSides() != Issue::None) return {.issue = sides.missingSides()};
      if (fewest < min_values) return {.issue = Issue::TooFewValues};
      return {.rescaled = fewest == 0};
    }

    /// The sequential test of all conditions under treatment coding, which is the one that MSstatsTMT takes its df from: each
    /// condition but the first, against the pool of the first and the later ones.
    Matrix conditionHypothesis(const Layout& layout, std::span<const int> counts)
    {
      std::vector<int> present = layout.sortedConditions();
      std::erase_if(present, [&](int g) { return counts[g] == 0; });
      Matrix hypothesis(length(present) - 1, length(counts), 0);
      std::vector<int> pool{present.front()};
      double pooled = counts[present.front()];
      for (int j = length(present) - 1; j >= 1; --j)
      {
        hypothesis(j - 1, present[j]) = 1;
        for (const int g : pool) hypothesis(j - 1, g) = -counts[g] / pooled;
        pool.push_back(present[j]);
        pooled += counts[present[j]];
      }
      return hypothesis;
    }

    MixedModelData collectData(std::span<const double> abundances, const Layout& layout, std::span<const int> samples, const Terms& terms)
    {
      MixedModelData data{{}, layout.modelMatrix().selectRows(samples), length(layout.design().conditions), {}};
      for (const int s : samples) data.y.push_back(abundances[s]);
      const double centre = mean(data.y);
      for (double& value : data.y) value -= centre;
      for (const Term term : terms)
      {
        std::vector<int>& levels = data.factors.emplace_back();
        for (const int s : samples) levels.push_back(layout.levels(term)[s]);
      }
      return data;
    }

    void recordFit(ProteinModel& model, const RemlFit& fit, const Matrix& hypothesis)
    {
      model.fitted = true;
      model.status = fit.status();
      if (fit.status() == RemlFit::Status::NoResidualDf)
      {
        model.terms.clear();
        return;
      }
      model.residual = {fit.residualVariance(), fit.jointDf(hypothesis)};
      if (model.terms.empty()) return;
      for (int j = 0; j < length(model.terms); ++j) model.variances[static_cast<int>(model.terms[j])] = fit.factorVariance(j);
      model.deviance = fit.deviance();
      model.degenerate = fit.isDegenerate();
    }
  }

  bool ProteinModel::isSingular() const
  {
    return std::ranges::any_of(terms, [&](Term term) { return variance(term) < 1e-8 * residual.value; });
  }

  ProteinModel fitProtein(std::span<const double> abundances, const Layout& layout, const Contrasts& contrasts, int min_values)
  {
    std::vector<int> samples;
    std::vector<int> counts(layout.design().conditions.size());
    for (int s = 0; s < length(abundances); ++s)
    {
      const int condition = layout.design().samples[s].condition;
      if (condition < 0 || isMissing(abundances[s])) continue;
      samples.push_back(s);
      ++counts[condition];
    }
    ProteinModel model{.values = length(samples)};
    for (const Contrast& contrast : contrasts) model.contrasts.push_back(checkContrast(contrast, counts, min_values));
    const auto passes = [](const ContrastEstimate& contrast) { return contrast.issue == Issue::None; };
    if (length(counts) - std::ranges::count(counts, 0) < 2 || (min_values > 0 && std::ranges::none_of(model.contrasts, passes)))
      return model;

    model.terms = layout.chooseTerms(samples);
    model.one_subject = layout.facts(samples).one_subject;
    const RemlFit fit(collectData(abundances, layout, samples, model.terms));
    recordFit(model, fit, conditionHypothesis(layout, counts));
    for (int k = 0; k < length(contrasts); ++k)
    {
      ContrastEstimate& contrast = model.contrasts[k];
      if (!passes(contrast)) continue;
      contrast.estimate = fit.estimate(presentWeights(contrasts[k], counts));
      if (isMissing(contrast.estimate.value)) contrast.issue = Issue::NotEstimable;
      if (model.terms.empty()) contrast.estimate.df = model.residual.df; // also where the fit is exact, for moderation
    }
    return model;
  }

  Moderation poolModels(std::span<const ProteinModel> models, bool moderated)
  {
    Moderation moderation;
    std::vector<Variance> residuals;
    for (const ProteinModel& model : models)
    {
      if (!(model.residual.df > 0)) continue;
      moderation.total_df += model.residual.df;
      if (!model.degenerate) residuals.push_back(model.residual);
    }
    if (moderated) moderation.prior = fitConstantPrior(residuals);
    return moderation;
  }

  TestResult testContrast(const ProteinModel& model, int contrast, const Moderation& moderation)
  {
    const auto& [estimate, issue, rescaled] = model.contrasts[contrast];
    TestResult test{.log2fc = estimate.value, .issue = issue};
    if (issue != Issue::None) return test;
    if (rescaled) test.addFlag("weightsRescaled");
    if (model.degenerate) test.addFlag("degenerateFit");

    const bool moderate = moderation.prior.df > 0 && !model.degenerate;
    const double variance = moderate ? posteriorVariance(model.residual, moderation.prior) : model.residual.value;
    const double df = std::min(estimate.df + (moderate ? moderation.prior.df : 0), moderation.total_df);
    if (variance > 0 && df > 0) test.setTTest(estimate.value, std::sqrt(variance * estimate.unscaled_variance), df);

    if (model.status == RemlFit::Status::NoResidualDf)
    {
      test.issue = Issue::SingleMeasurePerCondition;
      test.df = df;
    }
    else if (isMissing(test.p)) test.issue = model.degenerate ? Issue::NotEstimable : Issue::FitFailed;
    return test;
  }
}
