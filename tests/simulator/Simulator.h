#pragma once
// Seeded studies with a known truth, for the tests, the benchmark and the example.

#include <diffquant/model/DesignTable.h>
#include <diffquant/model/Measurements.h>

#include <map>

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
    double detection_limit = 0; ///< Values below this log2 intensity are missing too. A typical one is 23.
    double shared = 0;          ///< The share of peptides with a second parent; their intensities add.
    int batches = 1;            ///< Label-free only. Each shifts every protein by its own amount.
    double batch_sd = 0.5;      ///< Also of plexes.
    int plexes = 0;             ///< 0 for a label-free study.
    int references = 1;         ///< Pooled channels per plex, of the condition Norm.
    int on_off = 0;             ///< Proteins after the changed ones, in turn lacking from A and only in A.
    int contaminants = 0;       ///< The last proteins. They are abundant, and their accessions begin with CON__.
    bool run_order = false;     ///< Label-free only. Adds that column: batch after batch, and at random within each.
    bool readable = false;      ///< Invented genes and pathways, accessions SIM0001, ..., and control and treated for A and B.
  };

  constexpr std::string_view contaminant_prefix = "CON__";

  /// The change of an on/off protein is infinite. A readable design has no subjects unless they have several runs.
  struct Simulation
  {
    Measurements measurements;
    DesignTable table; ///< Columns: sample, condition, subject, then batch, or run, channel, plex and technical_replicate.
    Matrix changes;    ///< Accessions by conditions: the true log2 difference from A. Accessions are P00001, P00002, ...
    std::vector<std::string> conditions;
    std::map<int, std::vector<std::string>> pathways; ///< The genes of each of inventedPathways(), if the names are readable.
  };

  [[nodiscard]] Simulation simulate(const SimulationOptions& options = {});
}
