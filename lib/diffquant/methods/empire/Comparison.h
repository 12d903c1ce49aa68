#pragma once

#include <diffquant/methods/empire/Options.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/Experiment.h>

#include <array>

namespace DiffQuant::Empire
{
  /// Indexes the two conditions: A is the denominator, B the numerator.
  enum Side
  {
    A,
    B
  };

  template <typename Value>
  using PerSide = std::array<Value, 2>;

  /// Differences smaller than this are rounding noise, which must not settle a tie.
  inline constexpr double epsilon = 1e-10;

  /// A feature with enough values on both sides.
  struct Peptide
  {
    int run = 0;
    int row = 0;
    int group = 0;
    PerSide<int> counts{};
  };

  /// One run of the experiment, as a comparison sees it.
  struct ComparedRun
  {
    const RunMatrix* matrix = nullptr;
    PerSide<std::vector<int>> columns;
    std::vector<double> offsets; ///< log2, to subtract from each column of the matrix.
    int first = 0;               ///< Its peptides are first to end - 1.
    int end = 0;
  };

  /// A view of two conditions of an experiment, which must outlive it.
  struct Comparison
  {
    std::vector<ComparedRun> runs;
    std::vector<Peptide> peptides;          ///< In input order.
    std::vector<std::vector<int>> proteins; ///< The peptides of each protein group.
    int samples = 0;                        ///< In the whole design.
    int exact_pairs = 0;                    ///< The most pairs of values that are taken from one peptide.
    /// Set for the calibrated method if one condition is at least half as large again as the other. Steps that take the two as alike
    /// in size are then corrected.
    bool unequal = false;

    /// The peptide's normalised log2 values, without the missing ones.
    void load(int peptide, PerSide<std::vector<double>>& values) const;
    /// The weight of each of the peptide's residuals on that side in its protein's inflation.
    [[nodiscard]] double residualWeight(const Peptide& peptide, Side side) const;
    /// The most values that a peptide can have on a side.
    [[nodiscard]] int width(Side side) const;
    /// The share of the pairs between two sides that is taken: 1 if even a complete peptide has no more than `exact_pairs`.
    [[nodiscard]] double pairShare(Side first, Side second) const;
  };

  [[nodiscard]] Comparison selectPeptides(const Experiment& experiment, const Design& design, PerSide<int> conditions,
                                          const Options& options);

  /// Calls visit(u, v) for `share` of the cells of a table, evenly spread: for all of them if it is 1. `seed` varies the choice.
  template <typename Visit>
  void forPairs(int rows, int columns, double share, int seed, const Visit& visit)
  {
    if (share >= 1)
    {
      for (int u = 0; u < rows; ++u)
        for (int v = 0; v < columns; ++v) visit(u, v);
      return;
    }
    // Additive recurrences with irrational steps (the golden ratio, and powers of the plastic number) fill a square evenly.
    const auto fraction = [](double x) { return x - std::floor(x); };
    const int count = static_cast<int>(share * rows * columns + fraction(seed * 0.6180339887498949));
    const double start = seed * 211.0;
    for (int i = 0; i < count; ++i)
      visit(static_cast<int>(rows * fraction((start + i) * 0.7548776662466927)),
            static_cast<int>(columns * fraction((start + i) * 0.5698402909980532)));
  }

  /// The fold changes B - A of one peptide over all pairs of its values.
  class FoldChanges
  {
  public:
    /// Beyond `exact_pairs` they are binned: that many means of equally large parts of their distribution.
    void compute(const Comparison& comparison, int peptide);

    [[nodiscard]] std::span<const double> values() const { return changes_; }
    /// The number of pairs that each value stands for.
    [[nodiscard]] double weight() const { return weight_; }

  private:
    PerSide<std::vector<double>> sides_;
    std::vector<double> changes_;
    double weight_ = 1;
  };
}
