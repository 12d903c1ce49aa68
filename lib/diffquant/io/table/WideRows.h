#pragma once

#include <diffquant/io/MeasurementsBuilder.h>
#include <diffquant/model/Design.h>

namespace DiffQuant
{
  /// Stores the rows of a table with a column per sample. Each goes into every block in which it has a value.
  /// They are stored some at a time, since one row of a cohort would touch a thousand pages of memory.
  class WideRows
  {
  public:
    explicit WideRows(MeasurementsBuilder& builder) : builder_(builder) {}

    /// `places` has one for each value, and so for each column of the builder.
    void add(const Feature& feature, std::span<const ColumnRef> places, std::span<const double> values);
    /// Also after the last row.
    void store();

  private:
    struct Waiting
    {
      std::vector<Feature> features;
      std::vector<double> values; ///< Row after row.
    };

    MeasurementsBuilder& builder_;
    std::vector<Waiting> blocks_;
    std::size_t cells_ = 0; ///< That were given since the last store().
  };
}
