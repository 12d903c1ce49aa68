#pragma once
// How much of each sample's signal came from contaminants, which are removed before anything else is worked out.

#include <diffquant/model/Design.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  class Contamination
  {
  public:
    Contamination() = default;
    /// Counts the rows that a reader has left out as contaminants, and those whose accessions all have a contaminant's tag.
    explicit Contamination(const Measurements& measurements);

    /// Of the summed intensity of the sample's columns; missing if it has none, or if the input does not tell.
    [[nodiscard]] double shareOf(const Sample& sample) const;

  private:
    struct Sums
    {
      double contaminants = 0;
      double others = 0;
    };

    std::vector<std::vector<Sums>> sums_; ///< By block and column.
  };
}
