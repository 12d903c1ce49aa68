#include <diffquant/base/Error.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/testing/AcrossPlexes.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// What is left of a protein's complete features in one run, once each feature and each channel has its own mean.
    Variance disagreementOf(const Experiment& experiment, const Design& design, std::span<const FeatureRef> features)
    {
      const RunMatrix& run = experiment.runs[features.front().run];
      std::vector<int> rows;
      for (const FeatureRef feature : features) rows.push_back(feature.row);
      Matrix table = run.values.select(rows, design.testedAmong(run.samples));
      table = table.selectRows(indicesWhere(table.rows(), [&](int i) { return countPresent(table.row(i)) == table.columns(); }));
      if (table.rows() < 2 || table.columns() < 2) return {};
      subtractFromColumns(table, columnMeans(table));
      double sum = 0;
      for (int i = 0; i < table.rows(); ++i) sum += variance(table.row(i));
      return {sum / (table.rows() - 1), (table.rows() - 1.0) * (table.columns() - 1)};
    }

    /// One protein under the model without the plexes.
    struct PlainFit
    {
      double squares = 0; ///< Residual ones; those of the model with the plexes are part of them.
      double df = 0;
      double plex_squares = 0; ///< What τ² = 1 would add to them.
      std::vector<double> changes;
      std::vector<double> of_samples; ///< Σ w², by contrast.
      std::vector<double> of_plexes;  ///< The factor of τ².
    };

    PlainFit fitWithoutPlexes(std::span<const double> abundances, const ModelMatrix& x, const Matrix& indicators,
                              std::span<const std::vector<double>> contrasts)
    {
      const LeastSquares model(x, indicesWhere(length(abundances), [&](int s) { return !isMissing(abundances[s]); }));
      const LeastSquares::Fit fit = model.fit(abundances);
      PlainFit plain{.squares = fit.residual_squares, .df = static_cast<double>(model.residualDf())};
      std::vector<LeastSquares::Fit> of_plexes;
      for (int plex = 0; plex < indicators.rows(); ++plex)
        plain.plex_squares += of_plexes.emplace_back(model.fit(indicators.row(plex))).residual_squares;
      for (const std::vector<double>& contrast : contrasts)
      {
        const std::vector<double> weights = model.weigh(contrast).value_or(std::vector<double>());
        plain.changes.push_back(weights.empty() ? missing : dot(weights, fit.effects));
        plain.of_samples.push_back(dot(weights, weights));
        double& squares = plain.of_plexes.emplace_back(0);
        for (const LeastSquares::Fit& of_plex : of_plexes) squares += std::pow(dot(weights, of_plex.effects), 2);
      }
      return plain;
    }

    /// τ²/σ² by the method of moments; missing if the data cannot show it.
    double plexVarianceRatio(std::span<const PlainFit> plain, std::span<const Variance> residuals, std::span<const double> posteriors)
    {
      double excess = 0;
      double per_unit = 0;
      for (int p = 0; p < length(plain); ++p)
      {
        const Variance& within = residuals[p];
        const double variance = posteriors[p];
        if (isMissing(variance) || within.df == 0 || plain[p].df == within.df) continue;
        excess += (plain[p].squares - within.df * within.value) / variance - (plain[p].df - within.df);
        per_unit += plain[p].plex_squares;
      }
      return per_unit > 1e-6 ? std::max(0.0, excess / per_unit) : missing;
    }

    /// Of each fit, the mean variance of its values, in units of that of a value of weight 1.
    std::vector<double> meanVariances(const TestInput& input)
    {
      std::vector<double> means(input.abundances.rows(), 1);
      for (int fit = 0; fit < input.weights.rows(); ++fit)
      {
        RunningMean variances;
        for (const double weight : input.weights.row(fit))
          if (weight > 0) variances.add(1 / weight);
        means[fit] = variances.value();
      }
      return means;
    }

    void explainConfoundedPlexes(const std::string& contrasts, Summary summary, bool replicate_plexes, RunLog& log)
    {
      if (summary == Summary::Sweep || summary == Summary::Polish)
        throw Error(
            Fault::IncompatibleData,
            "The design is confounded: 'plex' changes whenever the condition does in {}, and {} removes all differences between plexes. "
            "Name the reference channels with -reference (ProteinDEqMS needs -summary ratio), "
            "or choose -contrasts between conditions that share a plex.",
            contrasts, describeSummary(summary));
      if (replicate_plexes) log.info("The standard errors of {} include the variation between plexes.", contrasts);
      else if (summary == Summary::Ratio) log.info("The standard errors of {} include the noise of the reference channels.", contrasts);
      else
        log.warn("The plexes are confounded with {} and nothing shows how much they vary, so differences between plexes count as changes; "
                 "ratios to reference channels (-reference; in ProteinDEqMS with -summary ratio) remove most of them.",
                 contrasts);
    }
  }

  PlexModel blockByPlexes(const Design& design, const Contrasts& contrasts, Summary summary, RunLog& log)
  {
    Design plain = design.select(design.testedSamples());
    Design blocked = withPlexBlock(plain);
    if (blocked.blocks.size() == plain.blocks.size()) return {plain};
    const std::vector<int> across = contrastsAcrossPlexes(plain, contrasts);
    if (!across.empty()) explainConfoundedPlexes(quoteLabels(contrasts, across), summary, hasReplicatePlexes(plain), log);
    // With one sample in each plex, the plexes' differences are in the residuals already.
    if (!across.empty() && residualDf(blocked) == 0) return {plain};
    return {blocked, across};
  }

  Design withoutPlexBlock(Design model)
  {
    model.blocks.pop_back();
    return model;
  }

  void describeAcrossPlexes(const Design& model, Paragraph& paragraph)
  {
    if (model.random_subjects) return paragraph.add("Conditions that shared no plex were compared with the plex as a random intercept.");
    paragraph.add("Conditions that shared no plex were compared without the term for the plexes, with the variance common to a plex "
                  "added to the standard error as far as the data showed it.");
  }

  std::vector<double> referenceNoiseFor(std::span<const int> across_plexes, Summary summary, const Experiment& experiment,
                                        const Design& design, const FeatureIndex& proteins)
  {
    if (across_plexes.empty() || summary != Summary::Ratio) return std::vector<double>(proteins.size());
    std::vector<double> noise(proteins.size(), infinite);
    double squares = 0;
    double df = 0;
    for (int p = 0; p < length(proteins); ++p)
    {
      RunningMean share; // of one feature's variance
      for (const std::span<const FeatureRef> features : splitByRun(proteins[p]))
      {
        const Variance own = disagreementOf(experiment, design, features);
        squares += own.df > 0 ? own.df * own.value : 0;
        df += own.df;
        const int references = length(design.referencesAmong(experiment.runs[features.front().run].samples));
        if (references > 0) share.add(1.0 / (references * length(features)));
      }
      noise[p] = share.value();
    }
    for (double& each : noise) each = df > 0 && !isMissing(each) ? each * squares / df : infinite;
    return noise;
  }

  void estimateAcrossPlexes(const TestInput& input, const Stratum& stratum, LinearFits& fits)
  {
    const Design& model = input.model;
    const Matrix& abundances = input.abundances;
    const ModelMatrix x = withoutPlexBlock(model).modelMatrix();
    const Factor& plexes = model.blocks.back();
    Matrix indicators(length(plexes.categories), length(plexes.category), 0);
    for (int s = 0; s < indicators.columns(); ++s) indicators(plexes.category[s], s) = 1;

    std::vector<std::vector<double>> wanted;
    wanted.reserve(input.across_plexes.size());
    for (const int k : input.across_plexes) wanted.push_back(model.weightsOf(input.contrasts[k]));
    std::vector<PlainFit> plain(abundances.rows());
    parallelFor(abundances.rows(), [&](int p) { plain[p] = fitWithoutPlexes(abundances.row(p), x, indicators, wanted); });
    const std::vector<double> units = meanVariances(input);
    std::vector<double> posteriors(units.size());
    for (int p = 0; p < length(units); ++p) posteriors[p] = units[p] * stratum.posterior(p).value;
    const double common_ratio = plexVarianceRatio(plain, fitProteins(abundances, model, {}, {}, RunLog()).residuals, posteriors);

    for (int p = 0; p < abundances.rows(); ++p)
    {
      const double ratio = isMissing(common_ratio) ? std::fmin(1, input.reference_noise[p] / posteriors[p]) : common_ratio;
      for (int i = 0; i < length(wanted); ++i)
      {
        fits.changes(p, input.across_plexes[i]) = plain[p].changes[i];
        fits.unscaled_sds(p, input.across_plexes[i]) = std::sqrt(units[p] * (plain[p].of_samples[i] + ratio * plain[p].of_plexes[i]));
      }
    }
  }
}
