#pragma once
// Whether a table's numbers are on the scale that -intensities says, judged on the columns that the design uses.

#include <diffquant/model/Design.h>
#include <diffquant/model/Measurements.h>

#include <algorithm>

namespace DiffQuant
{
  inline constexpr double largest_usual_logarithm = 64; ///< log2 of more than any instrument counts.

  class ScaleCheck
  {
  public:
    ScaleCheck(IntensityScale scale, bool ratios) : scale_(scale), ratios_(ratios) {}

    /// Notes a cell's number, and returns its intensity.
    [[nodiscard]] double read(double value, ColumnRef place)
    {
      if (scale_ == IntensityScale::Linear || !std::isfinite(value)) return value;
      censusOf_(place).add(value);
      return scale_ == IntensityScale::Auto ? value : unlog_(value);
    }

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

      void add(double value)
      {
        zeros += value == 0 ? 1 : 0;
        if (value == 0) return;
        ++count;
        negative += value < 0 ? 1 : 0;
        below_one += value < 1 ? 1 : 0;
        above_three += value > 3 ? 1 : 0;
        smallest = std::min(smallest, value);
        largest = std::max(largest, value);
      }
      void add(const Census& other);
      [[nodiscard]] bool looksLogged() const;
      [[nodiscard]] bool looksLikeLogarithmsOf(const Census& others) const;
    };

    Census& censusOf_(ColumnRef place)
    {
      const bool known = place.block < length(censuses_) && place.column < length(censuses_[place.block]);
      return known ? censuses_[place.block][place.column] : addCensus_(place);
    }
    Census& addCensus_(ColumnRef place);
    [[nodiscard]] double unlog_(double value) const;
    void refuseWrongScale_(const Census& used, const std::string& path) const;
    void markStrayColumns_(Measurements& measurements, std::span<const ColumnRef> judged, const Census& used);
    static void blankStandInZeros_(Measurements& measurements, const Census& used, RunLog& log);

    IntensityScale scale_;
    bool ratios_;
    std::vector<std::vector<Census>> censuses_; ///< By block and column.
  };
}
