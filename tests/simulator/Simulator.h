#pragma once
// Seeded studies with a known truth, for the tests, the benchmark and the example.

#include <diffquant/model/DesignTable.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant::Testing
{
  /// Standard deviations and changes are in log2 units.
  struct SimulationOptions
  {
    int seed = 1;
    int proteins = 300;
    double peptides = 5;  ///< The mean number per protein; the numbers are geometric.
    int conditions = 2;   ///< Named A, B, C, ...
    int replicates = 4;   ///< Subjects per condition, and per plex if there are plexes.
    int injections = 1;   ///< Of each subject, or of each plex.
    double changed = 0.1; ///< The share of proteins that differ from A in each other condition, the first ones.
    double change = 1;    ///< Its size; the sign is random.
    double biological_sd = 0.2;
    double noise_sd = 0.25; ///< Per value; larger at low intensity, and varying from protein to protein.
    double loading_sd = 0.3;
    double missing_share = 0.1; ///< Mostly among low values.
    double shared = 0;          ///< The share of peptides with a second parent; their intensities add.
    int batches = 1;            ///< Label-free only. Each shifts every protein by its own amount.
    double batch_sd = 0.5;      ///< Also of plexes.
    int plexes = 0;             ///< 0 for a label-free study.
    int references = 1;         ///< Pooled channels per plex, of the condition Norm.
  };

  struct Simulation
  {
    Measurements measurements;
    DesignTable table; ///< Columns: sample, condition, subject, then batch, or run, channel, plex and technical_replicate.
    Matrix changes;    ///< Accessions by conditions: the true log2 difference from A. Accessions are P00001, P00002, ...
  };

  [[nodiscard]] Simulation simulate(const SimulationOptions& options = {});
}
