#include <diffquant/methods/deqms/AcrossPlexes.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant::Deqms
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

    PlainFit fitWithoutPlexes(std::span<const double> levels, const Matrix& x, const Matrix& indicators,
                              std::span<const std::vector<double>> contrasts)
    {
      const LeastSquares model(x, indicesWhere(length(levels), [&](int s) { return !isMissing(levels[s]); }));
      const LeastSquares::Fit fit = model.fit(levels);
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
    double plexVarianceRatio(std::span<const PlainFit> plain, const LinearFits& fits, const Moderation& moderation)
    {
      double excess = 0;
      double per_unit = 0;
      for (int p = 0; p < length(plain); ++p)
      {
        const Variance& within = fits.residuals[p];
        const double variance = moderation.posteriors[p].value;
        if (isMissing(variance) || within.df == 0 || plain[p].df == within.df) continue;
        excess += (plain[p].squares - within.df * within.value) / variance - (plain[p].df - within.df);
        per_unit += plain[p].plex_squares;
      }
      return per_unit > 1e-6 ? std::max(0.0, excess / per_unit) : missing;
    }
  }

  std::vector<double> measureReferenceNoise(const Experiment& experiment, const Design& design, const FeatureIndex& proteins)
  {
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

  void estimateAcrossPlexes(const Matrix& levels, const Design& model, const Contrasts& contrasts, std::span<const int> across,
                            std::span<const double> reference_noise, const Moderation& moderation, LinearFits& fits)
  {
    Design plain_model = model;
    plain_model.blocks.pop_back();
    const Matrix x = plain_model.modelMatrix();
    const Factor& plexes = model.blocks.back();
    Matrix indicators(length(plexes.levels), length(plexes.level), 0);
    for (int s = 0; s < indicators.columns(); ++s) indicators(plexes.level[s], s) = 1;

    std::vector<std::vector<double>> wanted;
    for (const int c : across) wanted.push_back(model.weightsOf(contrasts[c]));
    std::vector<PlainFit> plain(levels.rows());
    parallelFor(levels.rows(), [&](int p) { plain[p] = fitWithoutPlexes(levels.row(p), x, indicators, wanted); });
    const double common_ratio = plexVarianceRatio(plain, fits, moderation);
    for (int p = 0; p < levels.rows(); ++p)
    {
      const double ratio = isMissing(common_ratio) ? std::fmin(1, reference_noise[p] / moderation.posteriors[p].value) : common_ratio;
      for (int i = 0; i < length(across); ++i)
      {
        fits.changes(p, across[i]) = plain[p].changes[i];
        fits.unscaled_sds(p, across[i]) = std::sqrt(plain[p].of_samples[i] + ratio * plain[p].of_plexes[i]);
      }
    }
  }
}
