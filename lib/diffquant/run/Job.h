#pragma once

#include <diffquant/run/Outputs.h>
#include <diffquant/run/Program.h>

namespace DiffQuant
{
  /// A method as a program: from the files that its options name to those that they ask for.
  class Job final : public Program
  {
  public:
    explicit Job(std::unique_ptr<Method> method);

    [[nodiscard]] ToolInfo info() const override { return request_.info(); }
    [[nodiscard]] std::vector<OptionList> bindParagraphs() override;
    void run(RunLog& log) override;

    // The two halves of run(), for the library, whose caller may ask for any output later.
    [[nodiscard]] FinishedRun analyse(bool plan_mztab, RunLog& log);
    /// All of the files appear, or none.
    void writeOutputs(const FinishedRun& run, RunLog& log) const;

    [[nodiscard]] const std::vector<Output>& outputs() const { return outputs_; }

  private:
    [[nodiscard]] Option bindOutput_(const Output& output);
    [[nodiscard]] bool asksFor_(const std::string& option) const { return !paths_.at(option).empty(); }
    void warnOfUnseenOptions_(RunLog& log);
    [[nodiscard]] Report::Invocation describeRun_(const LoadedInput& input);

    Request request_;
    std::vector<Output> outputs_;
    std::map<std::string, std::string> paths_; ///< By the option of the output.
    std::string ranks_contrast_;
    std::string title_;
    std::vector<std::string> highlight_;
    bool proteins_only_ = false;
  };
}
