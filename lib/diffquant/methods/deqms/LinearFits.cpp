#include <diffquant/base/NameTable.h>
#include <diffquant/methods/deqms/LinearFits.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LeastSquares.h>

#include <algorithm>

namespace DiffQuant::Deqms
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

    /// Several contrasts, tested together. With W their rows of weights and z = W·effects their estimates, the squares that they
    /// explain are zᵀ(W Wᵀ)⁻z = |L⁻¹z|², where L Lᵀ = W Wᵀ.
    class JointHypothesis
    {
    public:
      explicit JointHypothesis(Vectors weights) : weights_(std::move(weights))
      {
        Matrix products(length(weights_), length(weights_));
        for (int a = 0; a < products.rows(); ++a)
          for (int b = 0; b <= a; ++b) products(a, b) = dot(weights_[a], weights_[b]);
        factor_ = SemidefiniteCholesky(std::move(products), 1e-11);
      }

      [[nodiscard]] int rank() const { return factor_.rank(); }

      /// Missing if there are no contrasts.
      [[nodiscard]] double meanSquare(std::span<const double> effects) const
      {
        std::vector<double> estimates;
        for (const std::vector<double>& row : weights_) estimates.push_back(dot(row, effects));
        factor_.solveLower(estimates); // those that depend on the others become zero
        return rank() > 0 ? dot(estimates, estimates) / rank() : missing;
      }

    private:
      Vectors weights_;
      SemidefiniteCholesky factor_;
    };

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

    void fitPattern(const Matrix& abundances, const std::vector<int>& proteins, const Matrix& x, const Contrasts& contrasts,
                    const Vectors& of_coefficients, const Contrasts& joint, LinearFits& fits)
    {
      std::vector<int> observed = indicesWhere(abundances.columns(), [&](int s) { return !isMissing(abundances(proteins.front(), s)); });
      const LeastSquares model(x, std::move(observed));
      std::vector<std::optional<std::vector<double>>> weights;
      for (const std::vector<double>& own : of_coefficients) weights.push_back(model.weigh(own));
      std::vector<double> sums(contrasts.size());
      std::ranges::transform(contrasts, sums.begin(), &Contrast::sumOfWeights);
      const JointHypothesis hypothesis(weighAll(model, joint));
      for (const int i : proteins)
      {
        fits.means[i] = mean(abundances.row(i));
        std::vector<double> centred(abundances.row(i).begin(), abundances.row(i).end()); // so that fewer digits cancel
        for (double& abundance : centred) abundance -= fits.means[i];
        const LeastSquares::Fit fit = model.fit(centred);
        if (model.residualDf() > 0)
          fits.residuals[i] = {fit.residual_squares / model.residualDf(), static_cast<double>(model.residualDf())};
        for (int c = 0; c < length(contrasts); ++c)
        {
          if (!weights[c]) continue;
          fits.changes(i, c) = dot(*weights[c], fit.effects) + sums[c] * fits.means[i];
          fits.unscaled_sds(i, c) = std::sqrt(dot(*weights[c], *weights[c]));
        }
        fits.joint_squares[i] = hypothesis.meanSquare(fit.effects);
      }
    }
  }

  LinearFits fitProteins(const Matrix& abundances, const Design& design, const Contrasts& contrasts, const Contrasts& joint,
                         const RunLog& log)
  {
    const int proteins = abundances.rows();
    Vectors joint_weights;
    for (const Contrast& contrast : joint) joint_weights.push_back(contrast.weights);
    LinearFits fits{.residuals = std::vector<Variance>(proteins),
                    .means = std::vector<double>(proteins, missing),
                    .changes = Matrix(proteins, length(contrasts)),
                    .unscaled_sds = Matrix(proteins, length(contrasts)),
                    .joint_squares = std::vector<double>(proteins, missing),
                    .joint_rank = JointHypothesis(joint_weights).rank()};
    const Matrix x = design.modelMatrix();
    Vectors weights;
    for (const Contrast& contrast : contrasts) weights.push_back(design.weightsOf(contrast));
    const std::vector<std::vector<int>> patterns = groupByPattern(abundances);
    log.forEach("Fitting", length(patterns), [&](int p) { fitPattern(abundances, patterns[p], x, contrasts, weights, joint, fits); });
    return fits;
  }
}
