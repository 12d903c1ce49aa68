#pragma once

#include "InputTool.h"

#include <diffquant/io/OutputFile.h>
#include <diffquant/model/Results.h>
#include <diffquant/prepare/Normalization.h>
#include <diffquant/prepare/Prepare.h>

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

  /// The options of all four methods, and the sequence read, analyse, write.
  class StatisticsTool : public InputTool
  {
  protected:
    StatisticsTool(const std::string& name, const std::string& description, const std::vector<OpenMS::Citation>& citations,
                   int default_min_values = 0);

    virtual void registerMethodOptions_() = 0;
    [[nodiscard]] virtual Analysis analyse_(Job job, RunLog& log) = 0;
    /// Whether the readers must hand over every parent of a peptide (ReadOptions::all_parents).
    [[nodiscard]] virtual bool usesSharedPeptides_() const { return false; }

    /// Registers an output option that writes the table of that name in Results::diagnostics as CSV.
    void registerTableOutput_(const std::string& option, const std::string& table, const std::string& description);

  private:
    void registerOptionsAndFlags_() final;
    void registerOutputs_();
    void registerTestOptions_();
    void execute_(RunLog& log) final;
    [[nodiscard]] Job defineJob_(LoadedInput&& input, RunLog& log) const;
    [[nodiscard]] std::function<void(const Results&, OutputFile&)> planMzTab_(const LoadedInput& input) const;

    int default_min_values_;
    std::map<std::string, std::string> table_outputs_; ///< From option to table.
  };
}
