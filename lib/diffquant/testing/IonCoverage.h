#pragma once
// The evidence behind one comparison. A protein may have a dozen peptides, and only one that was measured on both sides.

#include <diffquant/model/Contrast.h>
#include <diffquant/model/Design.h>
#include <diffquant/quantify/FeatureIndex.h>

namespace DiffQuant
{
  class IonCoverage
  {
  public:
    IonCoverage(const Experiment& experiment, const FeatureIndex& proteins, const Design& design);

    /// Distinct peptide ions, in the runs that hold both sides of a contrast.
    struct Count
    {
      int all = 0;      ///< 0 if there is no such run, as when only reference channels link the sides.
      int compared = 0; ///< With a value on both sides; for the overall test, in two conditions.
    };

    [[nodiscard]] Count count(int protein, const Contrast& contrast) const;

  private:
    /// A bit for each condition, in `words_` words.
    using Conditions = std::span<const std::uint64_t>;

    struct Entry
    {
      int ion = 0; ///< Numbered within the protein.
      FeatureRef feature;
    };

    [[nodiscard]] Conditions conditionsOf_(FeatureRef feature) const;

    int words_;
    std::vector<std::vector<Entry>> entries_;          ///< For each protein, by ion.
    std::vector<std::vector<std::uint64_t>> measured_; ///< For each run, the Conditions in which each row has a value,
    std::vector<std::vector<std::uint64_t>> designed_; ///< and those that it holds.
  };
}
