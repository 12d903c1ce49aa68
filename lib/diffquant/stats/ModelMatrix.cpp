#include <diffquant/stats/ModelMatrix.h>

namespace DiffQuant
{
  namespace
  {
    constexpr int least_absorbed = 12; ///< Columns. Fewer are as quick without.

    /// Neighbouring columns of zeros and ones that have no row in common.
    struct Indicators
    {
      int first = 0;
      int count = 0;
      std::vector<int> categories; ///< Of each row.
    };

    Indicators indicatorsFrom(const Matrix& x, int first)
    {
      Indicators found{first, 0, std::vector<int>(x.rows(), -1)};
      for (int column = first; column < x.columns(); ++column, ++found.count)
      {
        const std::vector<int> rows = indicesWhere(x.rows(), [&](int i) { return x(i, column) != 0; });
        for (const int i : rows)
          if (x(i, column) != 1 || found.categories[i] >= 0) return found;
        for (const int i : rows) found.categories[i] = found.count;
      }
      return found;
    }

    Indicators chooseAbsorbed(const Matrix& x)
    {
      Indicators best{.categories = std::vector<int>(x.rows(), -1)};
      for (int first = 0; first + least_absorbed <= x.columns();)
      {
        Indicators found = indicatorsFrom(x, first);
        first += std::max(1, found.count);
        if (found.count >= least_absorbed && found.count > best.count) best = std::move(found);
      }
      return best;
    }
  }

  ModelMatrix::ModelMatrix(Matrix x)
  {
    Indicators absorbed = chooseAbsorbed(x);
    const auto stays = [&](int column) { return column < absorbed.first || column >= absorbed.first + absorbed.count; };
    Matrix dense = x.selectColumns(indicesWhere(x.columns(), stays));
    parts_ = std::make_shared<const Parts>(Parts{std::move(x), std::move(dense), absorbed.first, std::move(absorbed.categories)});
  }
}
