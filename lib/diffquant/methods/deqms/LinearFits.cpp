#include <diffquant/base/NameTable.h>
#include <diffquant/methods/deqms/LinearFits.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LeastSquares.h>

namespace DiffQuant::Deqms
{
  namespace
  {
    using Vectors = std::vector<std::vector<double>>;

    /// The proteins that lack the same samples, and so share a decomposition.
    std::vector<std::vector<int>> groupByPattern(const Matrix& levels)
    {
      NameTable patterns;
      std::vector<std::vector<int>> groups;
      std::string pattern(levels.columns(), ' ');
      for (int i = 0; i < levels.rows(); ++i)
      {
        for (int j = 0; j < levels.columns(); ++j) pattern[j] = isMissing(levels(i, j)) ? '0' : '1';
        const int id = patterns.intern(pattern);
        groups.resize(patterns.size());
        groups[id].push_back(i);
      }
      return groups;
    }

    /// Adds what is new in `vector` to an orthonormal basis (Gram-Schmidt).
    void extendBasis(Vectors& basis, std::vector<double> vector)
    {
      const double before = dot(vector, vector);
      for (const std::vector<double>& unit : basis)
      {
        const double along = dot(unit, vector);
        for (std::size_t i = 0; i < vector.size(); ++i) vector[i] -= along * unit[i];
      }
      const double after = dot(vector, vector);
      if (after <= 1e-14 * before) return;
      for (double& value : vector) value /= std::sqrt(after);
      basis.push_back(std::move(vector));
    }

    /// Empty unless all the contrasts are estimable.
    Vectors jointBasis(const LeastSquares& model, const Contrasts& joint)
    {
      Vectors basis;
      for (const Contrast& contrast : joint)
      {
        auto weights = model.weigh(contrast.weights);
        if (!weights) return {};
        extendBasis(basis, std::move(*weights));
      }
      return basis;
    }

    void fitPattern(const Matrix& levels, const std::vector<int>& proteins, const Matrix& x, const Contrasts& contrasts,
                    const Contrasts& joint, LinearFits& fits)
    {
      std::vector<int> observed = indicesWhere(levels.columns(), [&](int s) { return !isMissing(levels(proteins.front(), s)); });
      const LeastSquares model(x, std::move(observed));
      std::vector<std::optional<std::vector<double>>> weights;
      for (const Contrast& contrast : contrasts) weights.push_back(model.weigh(contrast.weights));
      const Vectors basis = jointBasis(model, joint);
      for (const int i : proteins)
      {
        fits.means[i] = mean(levels.row(i));
        std::vector<double> centred(levels.row(i).begin(), levels.row(i).end()); // no contrast changes, and fewer digits cancel
        for (double& level : centred) level -= fits.means[i];
        const LeastSquares::Fit fit = model.fit(centred);
        if (model.residualDf() > 0)
          fits.residuals[i] = {fit.residual_squares / model.residualDf(), static_cast<double>(model.residualDf())};
        for (int c = 0; c < length(contrasts); ++c)
        {
          if (!weights[c]) continue;
          fits.changes(i, c) = dot(*weights[c], fit.effects);
          fits.unscaled_sds(i, c) = std::sqrt(dot(*weights[c], *weights[c]));
        }
        if (!basis.empty()) fits.joint_squares[i] = 0;
        for (const std::vector<double>& unit : basis) fits.joint_squares[i] += std::pow(dot(unit, fit.effects), 2) / length(basis);
      }
    }
  }

  LinearFits fitProteins(const Matrix& levels, const Design& design, const Contrasts& contrasts, const Contrasts& joint, const RunLog& log)
  {
    const int proteins = levels.rows();
    Vectors basis;
    for (const Contrast& contrast : joint) extendBasis(basis, contrast.weights);
    LinearFits fits{std::vector<Variance>(proteins),     std::vector<double>(proteins, missing), Matrix(proteins, length(contrasts)),
                    Matrix(proteins, length(contrasts)), std::vector<double>(proteins, missing), length(basis)};
    const Matrix x = design.modelMatrix();
    const std::vector<std::vector<int>> patterns = groupByPattern(levels);
    log.forEach("Fitting", length(patterns), [&](int p) { fitPattern(levels, patterns[p], x, contrasts, joint, fits); });
    return fits;
  }
}
