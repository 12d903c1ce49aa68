#pragma once

#include "InputTool.h"

#include <diffquant/io/text/OutputFile.h>
#include <diffquant/report/Report.h>
#include <diffquant/run/Method.h>

namespace DiffQuant
{
  /// A method as a TOPP tool: the outputs, and the sequence read, analyse, write.
  class StatisticsTool : public InputTool
  {
  public:
    StatisticsTool(Method method, const std::string& description, const std::vector<OpenMS::Citation>& citations);

  protected:
    virtual void registerMethodOutputs_() {}
    /// Registers an output option that writes the table of that name in Results::diagnostics as CSV.
    void registerTableOutput_(const std::string& option, const std::string& table, const std::string& description);

  private:
    void registerOptionsAndFlags_() final;
    void registerOutputs_();
    void execute_(RunLog& log) final;
    [[nodiscard]] std::function<void(const Results&, OutputFile&)> planMzTab_(const LoadedInput& input) const;
    [[nodiscard]] Report::Invocation describeRun_(const DesignTable& design) const;

    Method method_;
    std::map<std::string, std::string> table_outputs_; ///< From option to table.
  };
}
