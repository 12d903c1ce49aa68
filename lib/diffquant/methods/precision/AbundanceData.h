#pragma once

#include <diffquant/methods/precision/Abundances.h>
#include <diffquant/quantify/Quantify.h>
#include <diffquant/stats/ModelMatrix.h>

namespace DiffQuant::Precision
{
  /// What the second stage starts from.
  struct AbundanceData
  {
    const Abundances& abundances;
    const Quantities& quantities;
    std::span<const double> counts;      ///< Of each protein's features; missing for a table that states none.
    const Design& model;                 ///< Of the tested samples.
    std::vector<int> samples;            ///< The quantified design's sample for each of the model's.
    ModelMatrix x;                       ///< The model's matrix.
    double samples_per_subject = 1;      ///< Above 1 only if subjects are random.
    std::vector<int> across_plexes;      ///< The contrasts that need estimateAcrossPlexes,
    std::vector<double> reference_noise; ///< and its argument.
    bool referenced = false;             ///< The abundances are ratios to the reference samples of their runs.
  };
}
