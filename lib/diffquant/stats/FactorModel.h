#pragma once
// Least squares on categorical factors and a few numeric columns, at a cost that is linear in the observations.
//
// The factor with most categories is absorbed: its means are subtracted from the response and from the other columns Z, which gives the
// same coefficients and residuals (the Frisch-Waugh-Lovell theorem). Only Z needs a decomposition, so neither hundreds of paired
// subjects nor hundreds of conditions make a large matrix.

#include <diffquant/stats/Cholesky.h>

namespace DiffQuant
{
  class FactorModel
  {
  public:
    /// Each factor has a category, from 0, for every observation. The categories of the first are the ones that FactorFit compares.
    /// `covariates` has a row per observation, and columns of order 1.
    FactorModel(std::vector<std::vector<int>> factors, const Matrix& covariates);

    [[nodiscard]] int observations() const { return length(absorbed_); }

  private:
    friend class FactorFit;

    struct Entry
    {
      int column;
      double value;
    };

    [[nodiscard]] std::span<const Entry> row_(int i) const { return std::span(entries_).subspan(i * per_row_, per_row_); }

    std::vector<int> absorbed_; ///< The category of each observation.
    int absorbed_categories_ = 0;
    int compared_categories_ = 0;
    bool compared_is_absorbed_ = false; ///< Otherwise its categories are the first columns of Z.
    int width_ = 0;                     ///< Of Z.
    int first_covariate_ = 0;           ///< Among its columns.
    std::size_t per_row_ = 0;
    std::vector<Entry> entries_; ///< The cells of Z that can be other than zero, row by row and in order of column.
  };

  /// The fit of one response after another; it keeps its storage between them.
  class FactorFit
  {
  public:
    /// The model must outlive the object.
    explicit FactorFit(const FactorModel& model);

    /// Fits the observations whose `y` is not missing. `y` becomes the residuals.
    void fit(std::span<double> y);

    [[nodiscard]] int residualDf() const { return residual_df_; }
    [[nodiscard]] double residualSquares() const { return residual_squares_; }

    struct Difference
    {
      double value = missing;
      double unscaled_variance = missing; ///< In units of the residual variance.
    };

    struct Term
    {
      int category = 0;
      double weight = 0;
    };

    /// A sum over categories of the first factor, whose weights add up to zero; missing if the observations cannot estimate it.
    [[nodiscard]] Difference contrast(std::span<const Term> terms);
    /// Category `to` less category `from`, likewise.
    [[nodiscard]] Difference difference(int from, int to);
    /// The coefficient of a covariate, likewise.
    [[nodiscard]] Difference slope(int covariate) const;

  private:
    void takeMeans_(std::span<const double> y);
    void solve_(std::span<const double> y);
    void takeResiduals_(std::span<double> y);
    void locateCategories_();

    const FactorModel& model_;
    // By category of the absorbed factor:
    std::vector<int> counts_;
    std::vector<double> intercepts_; ///< At first the means of y.
    Matrix z_means_;

    SemidefiniteCholesky factor_;
    std::vector<double> coefficients_; ///< Of Z.
    int residual_df_ = 0;
    double residual_squares_ = 0;

    bool located_ = false;
    Matrix positions_; ///< Of each compared category: its dependence on the coefficients, in the basis that whitens them.
  };
}
