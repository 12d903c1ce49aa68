#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/MedianPolish.h>

namespace DiffQuant
{
  namespace
  {
    double removeMedian(std::span<double> values)
    {
      const double centre = median(values);
      for (double& value : values) value -= centre;
      return centre;
    }

    double removeColumnMedian(Matrix& table, int j, std::vector<double>& scratch)
    {
      scratch.clear();
      for (int i = 0; i < table.rows(); ++i)
        if (!isMissing(table(i, j))) scratch.push_back(table(i, j));
      const double centre = medianInPlace(scratch);
      for (int i = 0; i < table.rows(); ++i) table(i, j) -= centre;
      return centre;
    }
  }

  PolishEffects medianPolish(Matrix table)
  {
    PolishEffects effects{0, std::vector<double>(table.rows()), std::vector<double>(table.columns())};
    std::vector<double> scratch;
    scratch.reserve(table.rows());
    double previous = 0;
    for (int round = 0; round < 10; ++round)
    {
      for (int i = 0; i < table.rows(); ++i) effects.rows[i] += removeMedian(table.row(i));
      effects.overall += removeMedian(effects.columns);
      for (int j = 0; j < table.columns(); ++j) effects.columns[j] += removeColumnMedian(table, j, scratch);
      effects.overall += removeMedian(effects.rows);
      double sum = 0;
      for (const double residual : table.values())
        if (!isMissing(residual)) sum += std::abs(residual);
      if (sum == 0 || std::abs(sum - previous) < 0.01 * sum) break;
      previous = sum;
    }
    return effects;
  }
}
