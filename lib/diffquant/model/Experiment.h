#pragma once

#include <diffquant/model/Catalog.h>
#include <diffquant/model/RowLevel.h>

#include <optional>

namespace DiffQuant
{
  /// The features of one run of several channels with its fractions joined, or all features of a label-free study.
  /// A spectrum has values in one run only, so one matrix over all samples would grow with the square of the study.
  struct RunMatrix
  {
    std::string name;
    /// The Design's sample of each column. Technical runs of a plex hold the same samples once replicates are averaged.
    std::vector<int> samples;
    std::vector<Feature> features;
    Matrix values; ///< Features by samples: log2 intensities, or missing.
  };

  /// What became of the MS1 labels of a study.
  enum class Labelling
  {
    None,
    OneChannel, ///< One channel of each run is used, like a label-free sample.
    Ratios,     ///< Likewise, after each value was divided by its standard's (prepare/Standards.h).
    Channels    ///< Tested samples share runs, and each run has a RunMatrix.
  };

  /// What every method works on: filtered and grouped features, by sample.
  struct Experiment
  {
    bool isobaric = false;
    bool protein_level = false; ///< Each feature is a protein, with ProteinGroup::count.
    Catalog catalog;
    std::vector<RunMatrix> runs;
    bool normalised = false; ///< See Measurements::normalised.
    Labelling labelling = Labelling::None;
    RowLevel level = RowLevel::Protein; ///< What the catalog's groups are. A method treats each as it treats a protein.
    std::optional<SiteOrigin> sites;
  };

  /// @throws Error if the experiment holds proteins, which `tool` cannot test.
  void requirePeptides(const Experiment& experiment, std::string_view tool);
}
