#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/MedianPolish.h>
#include <diffquant/stats/ZeroIfMissing.h>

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
      std::size_t count = 0;
      for (int i = 0; i < table.rows(); ++i)
      {
        const double value = table(i, j);
        scratch[count] = value; // and overwritten if it is missing
        count += isMissing(value) ? 0 : 1;
      }
      const double centre = medianInPlace({scratch.data(), count});
      for (int i = 0; i < table.rows(); ++i) table(i, j) -= centre;
      return centre;
    }
  }

  PolishEffects medianPolish(Matrix table)
  {
    PolishEffects effects{0, std::vector<double>(table.rows()), std::vector<double>(table.columns())};
    std::vector<double> scratch(table.rows());
    double previous = 0;
    for (int round = 0; round < 10; ++round)
    {
      for (int i = 0; i < table.rows(); ++i) effects.rows[i] += removeMedian(table.row(i));
      effects.overall += removeMedian(effects.columns);
      for (int j = 0; j < table.columns(); ++j) effects.columns[j] += removeColumnMedian(table, j, scratch);
      effects.overall += removeMedian(effects.rows);
      double sum = 0;
      for (const double residual : table.values()) sum += std::abs(zeroIfMissing(residual));
      if (sum == 0 || std::abs(sum - previous) < 0.01 * sum) break;
      previous = sum;
    }
    return effects;
  }
}
