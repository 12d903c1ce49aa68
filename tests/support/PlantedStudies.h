#pragma once
// Tables of protein abundances with known loadings and changes, for the tests of normalisation.

#include <diffquant/prepare/Prepare.h>
#include <diffquant/quantify/Quantify.h>

namespace DiffQuant::Testing
{
  /// All in log2. The conditions are c0, c1, ..., and the samples are in their order.
  struct PlantedOptions
  {
    int seed = 1;
    int proteins = 600;
    int conditions = 2;
    int replicates = 4;
    double changed = 0; ///< The share of proteins, the first ones, that rise in every condition but c0.
    double change = 1;
    double noise_sd = 0.3;
    double loading_sd = 0.3;
    double subject_sd = 0; ///< If above 0, the nth samples of all conditions are of one subject.
    double gaps = 0;       ///< The share of values that are missing.
  };

  struct PlantedStudy : Study
  {
    std::vector<double> loadings; ///< Per sample.

    [[nodiscard]] Matrix& values() { return experiment.runs.front().values; }
  };

  /// One run with one feature per protein; the proteins are P0, P1, ...
  PlantedStudy plantStudy(const PlantedOptions& options = {});

  /// Plans and quantifies, taking each protein's only feature as its abundance.
  Quantities normalise(const Study& study, const NormalizationOptions& options, RunLog& log, const ToolConventions& conventions = {true});

  /// How far the offsets of the first run misjudge the difference in loading between two conditions.
  double shiftError(const PlantedStudy& study, const Quantities& quantities, int condition = 1, int base = 0);
}
