#include <diffquant/stats/MixedEquations.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace DiffQuant
{
  MixedEquations::MixedEquations(const MixedModelData& data) : observations_(length(data.y)), factors_(length(data.factors))
  {
    if (factors_ > max_random_factors) throw std::invalid_argument("too many random factors");
    const Rows rows = orderColumns_(data);
    findPattern_(rows);
    accumulate_(rows);
    aliased_ = findIndependent_(false);
    residual_df_ = observations_ - static_cast<int>(std::ranges::count(aliased_, true));
    aliased_.flip();
  }

  MixedEquations::Rows MixedEquations::orderColumns_(const MixedModelData& data)
  {
    // First numbered as [X y Z], then by their turn in the elimination.
    const int y_column = data.x.columns();
    std::vector<int> factor_of(y_column + 1, fixed_);
    std::vector<int> first_category;
    for (int j = 0; j < factors_; ++j)
    {
      first_category.push_back(length(factor_of));
      factor_of.resize(factor_of.size() + std::ranges::max(data.factors[j]) + 1, j);
    }
    Rows rows;
    for (int i = 0; i < observations_; ++i)
    {
      for (int j = 0; j < factors_; ++j) rows.entries.push_back({first_category[j] + data.factors[j][i], 1});
      for (int j = 0; j < y_column; ++j)
        if (data.x(i, j) != 0) rows.entries.push_back({j, data.x(i, j)});
      rows.entries.push_back({y_column, data.y[i]});
      for (int e = rows.starts.back(); e < length(rows.entries) && !data.weights.empty(); ++e)
        rows.entries[e].value *= std::sqrt(data.weights[i]);
      rows.starts.push_back(length(rows.entries));
    }

    std::vector<int> support(factor_of.size());
    for (const Entry& entry : rows.entries) ++support[entry.column];
    std::vector<int> order =
        indicesWhere(length(factor_of), [&](int column) { return column >= data.wanted && column != y_column && support[column] != 0; });
    std::ranges::stable_sort(order, {}, [&](int column) { return support[column]; });
    first_wanted_ = length(order);
    for (int j = 0; j < data.wanted; ++j) order.push_back(j);

    std::vector<int> turn(factor_of.size(), length(order));
    for (const int column : order)
    {
      turn[column] = length(factor_of_);
      factor_of_.push_back(factor_of[column]);
    }
    for (Entry& entry : rows.entries) entry.column = turn[entry.column];
    for (int i = 0; i < observations_; ++i)
      std::ranges::sort(rows.entries.begin() + rows.starts[i], rows.entries.begin() + rows.starts[i + 1], {}, &Entry::column);
    return rows;
  }

  void MixedEquations::findPattern_(const Rows& rows)
  {
    // A column holds the rows of data that begin in it, and what earlier columns hand on to their first entry below the diagonal.
    const int columns = length(factor_of_) + 1;
    std::vector<std::vector<int>> pending(columns);
    for (int i = 0; i < observations_; ++i)
      for (int e = rows.starts[i] + 1; e < rows.starts[i + 1]; ++e)
        pending[rows.entries[rows.starts[i]].column].push_back(rows.entries[e].column);
    for (int column = first_wanted_ + 1; column < columns; ++column) pending[first_wanted_].push_back(column);

    std::vector<int> seen_in(columns, -1);
    for (int column = 0; column < columns; ++column)
    {
      starts_.push_back(length(rows_));
      rows_.push_back(column);
      for (const int row : pending[column])
        if (std::exchange(seen_in[row], column) != column) rows_.push_back(row);
      const auto below = rows_.begin() + starts_.back() + 1;
      std::sort(below, rows_.end());
      if (below != rows_.end()) pending[*below].insert(pending[*below].end(), below + 1, rows_.end());
      pending[column] = std::vector<int>();
    }
    starts_.push_back(length(rows_));
  }

  void MixedEquations::accumulate_(const Rows& rows)
  {
    products_.assign(rows_.size(), 0);
    for (int i = 0; i < observations_; ++i)
      for (int a = rows.starts[i]; a < rows.starts[i + 1]; ++a)
        for (int b = a, cell = starts_[rows.entries[a].column]; b < rows.starts[i + 1]; ++b)
        {
          while (rows_[cell] != rows.entries[b].column) ++cell;
          products_[cell] += rows.entries[a].value * rows.entries[b].value;
        }
  }

  template <int N>
  void MixedEquations::eliminate_(std::vector<Jet<N>>& cells, int column, const Jet<N>& weight) const
  {
    const int end = starts_[column + 1];
    for (int a = starts_[column] + 1; a < end; ++a)
    {
      const Jet<N> scaled = weight * cells[a];
      for (int b = a, cell = starts_[rows_[a]]; b < end; ++b)
      {
        while (rows_[cell] != rows_[b]) ++cell;
        cells[cell].addProduct(scaled, Jet<N>(cells[b]), -1);
      }
    }
  }

  std::vector<bool> MixedEquations::findIndependent_(bool with_random) const
  {
    std::vector<Jet<0>> cells(products_.size());
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i].value = products_[i];
    std::vector<bool> independent(factor_of_.size());
    for (int column = 0; column < length(factor_of_); ++column)
    {
      const Jet<0> pivot = cells[starts_[column]];
      independent[column] = (with_random || factor_of_[column] == fixed_) && pivot.value > 1e-9 * products_[starts_[column]];
      if (independent[column]) eliminate_(cells, column, pivot.reciprocal());
    }
    return independent;
  }

  bool MixedEquations::isSaturated() const
  {
    return length(factor_of_) >= observations_ && std::ranges::count(findIndependent_(true), true) >= observations_;
  }

  double MixedEquations::meanCategorySize(int factor) const
  {
    return observations_ / static_cast<double>(std::ranges::count(factor_of_, factor));
  }

  template <int N>
  std::vector<Matrix> MixedEquations::copyProducts_(const std::vector<Jet<N>>& cells) const
  {
    const int size = length(factor_of_) + 1 - first_wanted_;
    std::vector<Matrix> products(N + 1, Matrix(size, size));
    int cell = starts_[first_wanted_]; // from here on the triangle is dense
    for (int a = 0; a < size; ++a)
      for (int b = a; b < size; ++b, ++cell)
      {
        products[0](a, b) = products[0](b, a) = cells[cell].value;
        for (int j = 0; j < N; ++j) products[j + 1](a, b) = products[j + 1](b, a) = cells[cell].slope[j];
      }
    return products;
  }

  template <int N>
  MixedEquations::Evaluation MixedEquations::evaluate_(const Ratios& ratios, bool with_products) const
  {
    thread_local std::vector<Jet<N>> workspace;
    std::vector<Jet<N>>& cells = workspace;
    cells.resize(products_.size());
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = {products_[i]};
    std::array<Jet<N>, N> gamma;
    for (int j = 0; j < N; ++j)
    {
      gamma[j].value = ratios[j];
      gamma[j].slope[j] = 1;
    }

    Evaluation result;
    Jet<N> log_determinant;
    for (int column = 0; column < length(factor_of_); ++column)
    {
      if (with_products && column == first_wanted_) result.products = copyProducts_(cells);
      const Jet<N>& diagonal = cells[starts_[column]];
      if (const int factor = factor_of_[column]; N > 0 && factor != fixed_)
      {
        Jet<N> pivot{1};
        pivot.addProduct(gamma[factor], diagonal);
        log_determinant.addLog(pivot);
        eliminate_(cells, column, gamma[factor] * pivot.reciprocal());
      }
      else if (!aliased_[column])
      {
        log_determinant.addLog(diagonal);
        eliminate_(cells, column, diagonal.reciprocal());
      }
    }
    result.log_determinant = log_determinant.template widened<max_random_factors>();
    result.squares = cells.back().template widened<max_random_factors>();
    return result;
  }

  MixedEquations::Evaluation MixedEquations::evaluate(const Ratios& ratios, bool with_products) const
  {
    switch (factors_)
    {
    case 0: return evaluate_<0>(ratios, with_products);
    case 1: return evaluate_<1>(ratios, with_products);
    case 2: return evaluate_<2>(ratios, with_products);
    default: return evaluate_<max_random_factors>(ratios, with_products);
    }
  }
}
