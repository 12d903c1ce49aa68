#include <diffquant/base/NameTable.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/testing/LinearFits.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    using Vectors = std::vector<std::vector<double>>;

    /// The proteins that lack the same samples, and so share a decomposition.
    std::vector<std::vector<int>> groupByPattern(const Matrix& abundances)
    {
      NameTable patterns;
      std::vector<std::vector<int>> groups;
      std::string pattern(abundances.columns(), ' ');
      for (int i = 0; i < abundances.rows(); ++i)
      {
        for (int j = 0; j < abundances.columns(); ++j) pattern[j] = isMissing(abundances(i, j)) ? '0' : '1';
        const int id = patterns.intern(pattern);
        groups.resize(patterns.size());
        groups[id].push_back(i);
      }
      return groups;
    }

    /// Empty unless all the contrasts are estimable.
    Vectors weighAll(const LeastSquares& model, const Contrasts& contrasts)
    {
      Vectors rows;
      for (const Contrast& contrast : contrasts)
      {
        std::optional<std::vector<double>> weights = model.weigh(contrast.weights);
        if (!weights) return {};
        rows.push_back(std::move(*weights));
      }
      return rows;
    }

    void fitPattern(const Matrix& abundances, const std::vector<int>& proteins, const ModelMatrix& x, const Contrasts& contrasts,
                    const Vectors& of_coefficients, std::span<const Contrasts> joint, LinearFits& fits)
    {
      const std::vector<int> observed =
          indicesWhere(abundances.columns(), [&](int s) { return !isMissing(abundances(proteins.front(), s)); });
      const LeastSquares model(x, observed);
      std::vector<std::optional<std::vector<double>>> weights;
      for (const std::vector<double>& own : of_coefficients) weights.push_back(model.weigh(own));
      std::vector<double> sums(contrasts.size());
      std::ranges::transform(contrasts, sums.begin(), &Contrast::sumOfWeights);
      std::vector<JointHypothesis> hypotheses;
      hypotheses.reserve(joint.size());
      for (const Contrasts& parts : joint) hypotheses.emplace_back(weighAll(model, parts));
      for (const int i : proteins)
      {
        const double centre = mean(abundances.row(i));
        std::vector<double> centred(abundances.row(i).begin(), abundances.row(i).end()); // so that fewer digits cancel
        for (double& abundance : centred) abundance -= centre;
        const LeastSquares::Fit fit = model.fit(centred);
        if (model.residualDf() > 0)
          fits.residuals[i] = {fit.residual_squares / model.residualDf(), static_cast<double>(model.residualDf())};
        for (int c = 0; c < length(contrasts); ++c)
        {
          if (!weights[c]) continue;
          fits.changes(i, c) = dot(*weights[c], fit.effects) + sums[c] * centre;
          fits.unscaled_sds(i, c) = std::sqrt(dot(*weights[c], *weights[c]));
        }
        for (int j = 0; j < length(joint); ++j) fits.joint[j][i] = {hypotheses[j].meanSquare(fit.effects), hypotheses[j].rank()};
      }
    }
  }

  LinearFits fitProteins(const Matrix& abundances, const Design& design, const Contrasts& contrasts, std::span<const Contrasts> joint,
                         const RunLog& log)
  {
    LinearFits fits(abundances.rows(), length(contrasts), length(joint));
    const ModelMatrix x = design.modelMatrix();
    Vectors weights;
    for (const Contrast& contrast : contrasts) weights.push_back(design.weightsOf(contrast));
    const std::vector<std::vector<int>> patterns = groupByPattern(abundances);
    log.forEach("Fitting", length(patterns), [&](int p) { fitPattern(abundances, patterns[p], x, contrasts, weights, joint, fits); });
    return fits;
  }
}
