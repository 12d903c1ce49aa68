#include <diffquant/design/Plexes.h>
#include <diffquant/review/Variation.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    double coefficientOfVariation(std::vector<double> values, double widening)
    {
      const double centre = mean(values);
      for (double& value : values) value = std::exp2(widening * (value - centre));
      return std::sqrt(variance(values)) / mean(values);
    }
  }

  std::vector<std::vector<double>> coefficientsOfVariation(const Matrix& abundances, const Design& design, double widening)
  {
    std::vector<std::vector<double>> coefficients(design.conditions.size());
    for (int c = 0; c < length(coefficients); ++c)
    {
      const Matrix own = abundances.selectColumns(design.samplesOf(c));
      const int needed = std::clamp(own.columns(), 2, 3);
      for (int p = 0; p < own.rows() && !isMissing(widening); ++p)
        if (countPresent(own.row(p)) >= needed) coefficients[c].push_back(coefficientOfVariation(presentValues(own.row(p)), widening));
      std::ranges::sort(coefficients[c]);
    }
    return coefficients;
  }

  double wideningAfterCorrection(const Design& design)
  {
    Design bare = design;
    bare.blocks.clear();
    bare.covariates.resize(design.slopes);
    const int left = residualDf(withPlexBlock(design));
    return left > 0 ? std::sqrt(1.0 * residualDf(bare) / left) : missing;
  }
}
