#pragma once

#include <diffquant/model/Catalog.h>
#include <diffquant/model/Paragraph.h>
#include <diffquant/model/StudyKind.h>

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

  /// What every method works on: filtered and grouped features, by sample.
  struct Experiment
  {
    StudyKind kind; ///< If each feature is a protein, it has ProteinGroup::count.
    Catalog catalog;
    std::vector<RunMatrix> runs;
    std::optional<SiteOrigin> sites;
    Paragraph preparation; ///< Measurements::preparation, continued.
  };
}
