#pragma once
// The linear algebra of y = X β + Σ Z_j u_j + e, where Z_j marks the categories of a factor and u_j has γ_j times the variance of e.

#include <diffquant/stats/Jet.h>
#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  inline constexpr int max_random_factors = 3;

  struct MixedModelData
  {
    std::vector<double> y; ///< None missing. Digits are lost if it is far from centred.
    Matrix x;              ///< Of any rank.
    int wanted = 0;        ///< The coefficients of this many leading columns of x are wanted; the others are only adjusted for.
    /// For each random intercept, the category (from 0, gaps allowed) of every observation. At most max_random_factors.
    std::vector<std::vector<int>> factors;
    std::vector<double> weights; ///< The reciprocal of each observation's share of the residual variance; empty for all 1.
  };

  /// The cross-products of [Z X y], and their sparse symmetric elimination.
  ///
  /// With W = I + Σ γ_j Z_j Z_jᵀ, each category adds a term of rank one to W, so eliminating its column updates the cross-products
  /// under W⁻¹, also at γ = 0; a column of X is the limit γ = ∞. Columns go in order of increasing support (subjects, runs,
  /// mixtures), so nested factors cause no fill-in and the cost is linear in the observations. The arithmetic is on Jets, which
  /// gives exact derivatives by γ with the same sparsity.
  class MixedEquations
  {
  public:
    using Ratios = std::array<double, max_random_factors>; ///< γ.
    using Function = Jet<max_random_factors>;              ///< Of γ.

    struct Evaluation
    {
      Function log_determinant; ///< ln |W| + ln |XᵀW⁻¹X|.
      Function squares;         ///< The generalised residual sum of squares.
      /// On request: [X y]ᵀW⁻¹[X y] for the wanted columns, the others projected out; then its derivative by each γ.
      std::vector<Matrix> products;
    };

    explicit MixedEquations(const MixedModelData& data);

    [[nodiscard]] Evaluation evaluate(const Ratios& ratios, bool with_products = false) const;

    /// Observations less the rank of X.
    [[nodiscard]] int residualDf() const { return residual_df_; }
    /// Whether a wanted column of X is a combination of other columns, and therefore left out.
    [[nodiscard]] bool isAliased(int wanted) const { return aliased_[first_wanted_ + wanted]; }
    /// Whether [X Z] has full row rank: no observation is left to the residual alone.
    [[nodiscard]] bool isSaturated() const;
    /// Observations per category.
    [[nodiscard]] double meanCategorySize(int factor) const;

  private:
    struct Entry
    {
      int column;
      double value;
    };

    /// The non-zero entries of each row of [Z X y], one row after another.
    struct Rows
    {
      std::vector<Entry> entries;
      std::vector<int> starts{0};
    };

    Rows orderColumns_(const MixedModelData& data);
    void findPattern_(const Rows& rows);
    void accumulate_(const Rows& rows);
    [[nodiscard]] std::vector<bool> findIndependent_(bool with_random) const;

    template <int N>
    [[nodiscard]] Evaluation evaluate_(const Ratios& ratios, bool with_products) const;
    template <int N>
    void eliminate_(std::vector<Jet<N>>& cells, int column, const Jet<N>& weight) const;
    template <int N>
    [[nodiscard]] std::vector<Matrix> copyProducts_(const std::vector<Jet<N>>& cells) const;

    static constexpr int fixed_ = -1;

    int observations_;
    int factors_;
    int first_wanted_ = 0;
    int residual_df_ = 0;
    std::vector<int> factor_of_; ///< Per column but y, which is the last: its factor, or fixed_.
    std::vector<bool> aliased_;
    // The lower triangle by columns, fill-in included. Each column begins at the diagonal.
    std::vector<int> starts_;
    std::vector<int> rows_;
    std::vector<double> products_;
  };
}
