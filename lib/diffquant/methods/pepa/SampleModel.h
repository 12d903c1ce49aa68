#pragma once
// The regression of one peptide on the design. Its columns are split into Z, whose coefficients are free for every peptide, and C,
// whose coefficients are the change under test. The fit is by Gram-Schmidt and not by stats/LeastSquares, because Scatter needs the
// orthonormal basis itself.

#include <diffquant/model/Design.h>
#include <diffquant/quantify/FeatureIndex.h>
#include <diffquant/quantify/RunAbundances.h>

namespace DiffQuant::Pepa
{
  inline constexpr double least_information = 1e-9;

  /// Samples that are measured together: one plex, or a whole label-free study. No peptide has values in two sets.
  /// The factor of Z with most categories is fitted by subtracting means, so that pairing hundreds of samples adds no columns.
  struct SampleSet
  {
    std::vector<int> samples;  ///< The tested ones, by category of that factor. All vectors of a Regression are in this order.
    std::vector<int> segments; ///< Where each category starts, and the last ends.
    Matrix free;               ///< The rest of Z, one row per column.
    Matrix tested;             ///< C, likewise.
  };

  /// The coefficient of one column of C, beside Z and the other columns.
  struct Coefficient
  {
    double change = 0;
    double information = 0; ///< The sum of squares of what those leave of the column; 0 if the peptide cannot tell it from them.

    [[nodiscard]] bool informative() const { return information >= least_information; }
  };

  /// One peptide's fit. Vectors are 0 where it has no value.
  struct Regression
  {
    int observed = 0;
    int free_rank = 0;              ///< Of Z.
    double mean = missing;          ///< log2.
    double information = 0;         ///< The sum of squares of `adjusted`.
    std::vector<double> mask;       ///< 1 where there is a value.
    std::vector<double> categories; ///< Each segment of it is the unit vector of that category.
    Matrix basis;                   ///< Its first `vectors` rows, with the segments of `categories`, are an orthonormal basis of the fit.
    int vectors = 0;
    Matrix adjusted; ///< The residuals of C after Z.
    std::vector<double> residuals;
    // From fitChanges:
    int rank = 0; ///< Of Z and C.
    std::vector<Coefficient> coefficients;

    /// Whether the peptide says anything about the change.
    [[nodiscard]] bool informative() const { return information >= least_information; }
    /// Adds C to the fit. The row of `adjusted` of each informative coefficient is then free of the other columns too.
    void fitChanges();
  };

  class SampleModel
  {
  public:
    /// For the overall test, C is every difference among the conditions. For a slope it is all the slopes, which so share one fit.
    /// Otherwise it is one column. A column's coefficient is its contrast divided by scale().
    /// The experiment and the offsets must outlive the model.
    SampleModel(const Experiment& experiment, const Design& design, const RunOffsets& offsets, const Contrast& contrast);

    /// Fits Z alone. `fit` is reused to spare allocations.
    void fitNull(FeatureRef feature, Regression& fit) const;

    [[nodiscard]] int setOf(FeatureRef feature) const { return set_of_run_[feature.run]; }
    [[nodiscard]] const SampleSet& set(int number) const { return sets_[number]; }
    [[nodiscard]] int testedColumns() const { return sets_.front().tested.rows(); }
    /// The sum of the positive weights; for a slope, its column's unit in standard deviations.
    [[nodiscard]] double scale(int column = 0) const { return scales_[column]; }
    /// Whether the feature has a value in every tested sample of its run.
    [[nodiscard]] bool isComplete(FeatureRef feature, const Regression& fit) const { return fit.observed == length(places_[feature.run]); }

  private:
    struct Place
    {
      int column;   ///< In the run.
      int position; ///< In the set.
    };

    const Experiment& experiment_;
    const RunOffsets& offsets_;
    std::vector<double> scales_;
    std::vector<SampleSet> sets_;
    std::vector<int> set_of_run_;
    std::vector<std::vector<Place>> places_; ///< Of each run.
  };

  /// For the inner loops of this method, in place of DiffQuant::dot. The compiler may split the sum into as many parts as a vector
  /// register holds, so its last digits are the same in every run of one build, but not between builds for different processors.
  [[nodiscard]] inline double simdDot(std::span<const double> a, std::span<const double> b)
  {
    double sum = 0;
    const std::size_t count = a.size();
#pragma omp simd reduction(+ : sum)
    for (std::size_t i = 0; i < count; ++i) sum += a[i] * b[i];
    return sum;
  }

  /// sum += factor * term.
  inline void addScaled(std::span<double> sum, double factor, std::span<const double> term)
  {
    const std::size_t count = sum.size();
#pragma omp simd
    for (std::size_t i = 0; i < count; ++i) sum[i] += factor * term[i];
  }
}
