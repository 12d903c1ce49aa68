#pragma once
// The four methods behind one interface, and the steps from a loaded input to results.

#include <diffquant/model/Results.h>
#include <diffquant/prepare/Normalization.h>
#include <diffquant/prepare/Prepare.h>
#include <diffquant/run/Loading.h>

namespace DiffQuant
{
  /// What the shared options and the input files resolve to.
  struct Job
  {
    Measurements measurements;
    Design design;
    Contrasts contrasts;
    PrepareOptions prepare;
    NormalizationOptions normalization;
    int min_values = 0;
    double fdr = 0.05;
  };

  struct Analysis
  {
    Study study; ///< What the method was given; the report draws its peptides from it.
    Results results;
  };

  struct Method
  {
    std::string tool;
    Options options; ///< Its own.
    Analysis (*analyse)(Job job, const Settings& settings, RunLog& log) = nullptr;
    int default_min_values = 0;
    bool uses_shared_peptides = false;
  };

  [[nodiscard]] Method proteinDeqms();
  [[nodiscard]] Method tmtMixedModel();
  [[nodiscard]] Method empireQuant();
  [[nodiscard]] Method peptideSharedLrt();

  /// The options on filters, grouping and normalisation, which every method has.
  [[nodiscard]] Options optionsOfTesting(const Method& method);

  /// Whether the readers must hand over every parent of a peptide (ReadOptions::all_parents).
  [[nodiscard]] bool needsAllParents(const Method& method, const Settings& settings);

  /// Applies the design, runs the method and tells the user the calls. @throws Error if nothing can be tested.
  [[nodiscard]] Analysis runMethod(const Method& method, Measurements measurements, const DesignTable& table, const Settings& settings,
                                   RunLog& log);
}
