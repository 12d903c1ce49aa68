#pragma once
// Whether a table's numbers are on the scale that -intensities says, judged on the columns that the design uses.

#include <diffquant/model/Design.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  inline constexpr double largest_usual_logarithm = 64; ///< log2 of more than any instrument counts.

  class ScaleCheck
  {
  public:
    ScaleCheck(IntensityScale scale, bool ratios) : scale_(scale), ratios_(ratios) {}

    /// Notes a cell's number, and returns its intensity.
    [[nodiscard]] double read(double value, ColumnRef place);

    /// Gives a defect to each column that cannot be on the scale of the others, and settles whether a logged 0 is a value.
    /// Without a design all columns count. @throws Error if the table as a whole is on another scale.
    void finish(Measurements& measurements, const std::optional<Design>& design, RunLog& log);

  private:
    /// Of the numbers as written. Zeros are counted apart, and nowhere else.
    struct Census
    {
      std::int64_t count = 0;
      std::int64_t zeros = 0;
      std::int64_t negative = 0;
      std::int64_t below_one = 0;
      std::int64_t above_three = 0;
      double smallest = infinite;
      double largest = -infinite;

      void add(const Census& other);
      [[nodiscard]] bool looksLogged() const;
      [[nodiscard]] bool looksLikeLogarithmsOf(const Census& others) const;
    };

    Census& censusOf_(ColumnRef place);
    void refuseWrongScale_(const Census& used, const std::string& path) const;
    void markStrayColumns_(Measurements& measurements, std::span<const ColumnRef> judged, const Census& used);
    static void blankStandInZeros_(Measurements& measurements, const Census& used, RunLog& log);

    IntensityScale scale_;
    bool ratios_;
    std::vector<std::vector<Census>> censuses_; ///< By block and column.
  };
}
