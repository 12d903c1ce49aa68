#include <diffquant/methods/tmt/ProteinModel.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/stats/PriorFit.h>

#include <algorithm>
#include <numeric>

namespace DiffQuant::Tmt
{
  namespace
  {
    /// The other conditions cannot stand in for an absent one: its weight may be that of an interaction, and not of an average.
    LinearEstimate estimateContrast(const RemlFit& fit, const Design& design, const Contrast& contrast, std::span<const int> counts)
    {
      for (int g = 0; g < length(counts); ++g)
        if (counts[g] == 0 && contrast.weights[g] != 0) return {};
      return fit.estimate(design.weightsOf(contrast));
    }

    /// The sequential test of all conditions under treatment coding, which is the one that MSstatsTMT takes its df from: each
    /// condition but the first, against the pool of the first and the later ones. With one condition, that of the first slope.
    Matrix conditionHypothesis(const Layout& layout, std::span<const int> counts)
    {
      std::vector<int> present = layout.sortedConditions();
      std::erase_if(present, [&](int g) { return counts[g] == 0; });
      Matrix hypothesis(std::max(1, length(present) - 1), layout.design().testedColumns(), 0);
      if (present.size() == 1) hypothesis(0, length(counts)) = 1;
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
      MixedModelData data = observedRows(abundances, samples, layout.fixedModel());
      for (const Term term : terms) data.factors.push_back(pick(layout.categories(term), samples));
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

  ProteinModel fitProtein(std::span<const double> abundances, const Layout& layout, const Contrasts& contrasts)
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
    model.terms = layout.chooseTerms(samples);
    model.one_subject = layout.facts(samples).one_subject;
    const RemlFit fit(collectData(abundances, layout, samples, model.terms));
    recordFit(model, fit, conditionHypothesis(layout, counts));
    const double most_df = layout.mostDf(model.terms, samples);
    for (const Contrast& contrast : contrasts)
    {
      LinearEstimate& estimate = model.contrasts.emplace_back(estimateContrast(fit, layout.design(), contrast, counts));
      if (model.terms.empty()) estimate.df = model.residual.df; // also where the fit is exact, for moderation
      else if (!contrast.isSlope()) estimate.df = std::min(estimate.df, most_df);
      else
        for (const SlopeTerm& term : contrast.slopeTerms()) estimate.df = std::min(estimate.df, layout.mostDfOfSlope(term.slope, samples));
    }
    return model;
  }

  bool needsSubjectGroups(const Matrix& abundances, const Layout& layout)
  {
    const std::vector<int> tested = layout.design().testedSamples();
    const DesignFacts facts = layout.facts(tested);
    if (facts.one_subject || !facts.repeated || !facts.replicates || facts.relabelled) return false;
    const std::vector<int> proteins = evenSelection(indices(abundances.rows()), 300);
    std::vector<double> gains(proteins.size(), missing);
    parallelFor(length(proteins), [&](int i) {
      const std::span<const double> own = abundances.row(proteins[i]);
      const std::vector<int> samples = pick(tested, indicesWhere(length(tested), [&](int t) { return !isMissing(own[tested[t]]); }));
      if (2 * samples.size() <= tested.size() || layout.categoryCount(Term::SubjectGroup, samples) == length(samples)) return;
      const RemlFit without(collectData(own, layout, samples, {Term::Run, Term::Subject}));
      const RemlFit with(collectData(own, layout, samples, {Term::Run, Term::Subject, Term::SubjectGroup}));
      gains[i] = std::min(without.deviance() - with.deviance(), 10.0); // so that no single protein decides
    });
    // If the variance is zero the gain is zero or χ² with one degree of freedom, each half of the time: mean 1/2, variance 5/4.
    return mean(gains) > 0.5 + 4 * std::sqrt(1.25 / countPresent(gains));
  }

  ProteinModel leaveUnfitted(std::span<const double> measured)
  {
    return {.values = static_cast<int>(std::reduce(measured.begin(), measured.end()))};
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
    const LinearEstimate& estimate = model.contrasts[contrast];
    if (isMissing(estimate.value)) return {.issue = Issue::NotEstimable};
    TestResult test{.log2fc = estimate.value};

    if (model.degenerate) test.addFlag(Flag::DegenerateFit);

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
