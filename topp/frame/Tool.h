#pragma once

#include "ToppBase.h"

#include <diffquant/base/Option.h>
#include <diffquant/base/RunLog.h>

#include <map>

namespace DiffQuant
{
  /// A TOPP tool that prints a RunLog and ends every Error with its exit code.
  class Tool : public ForeignTopp<>
  {
  public:
    /// What each main() calls.
    int run(int argc, const char** argv);

  protected:
    Tool(const std::string& name, const std::string& description, const Citations& citations);

    virtual void execute_(RunLog& log) = 0;
    /// Sees each option of the command line before TOPPBase, whose refusal of an unknown one has no remedy.
    virtual void checkOptionName_(const std::string& /*name*/) const {}

    /// An option that names a file to read, in any of `formats`. What is in the file decides, not its name.
    void registerInput_(const std::string& option, const std::string& description, const std::vector<std::string>& formats,
                        bool required = false, bool advanced = false);
    /// An option that names a file to write, which is checked before the work begins.
    void registerOutput_(const std::string& option, const std::string& description, const std::string& format, bool advanced = false);
    /// The output is also written in this format, if its name ends so.
    void allowFormat_(const std::string& option, const std::string& format) { output_formats_[option].push_back(format); }
    /// The value of an option registered by registerInput_ or registerOutput_; empty if it was not given.
    [[nodiscard]] std::string getPath_(const std::string& option) const;
    /// Of an option that takes one file or several.
    [[nodiscard]] std::vector<std::string> getPaths_(const std::string& option) const;
    /// "name = value" for every option that can affect the results.
    [[nodiscard]] std::vector<std::string> settings_() const;
    /// The names of those from register_ that do not have their defaults.
    [[nodiscard]] std::vector<std::string> changedOptions_() const;
    [[nodiscard]] const std::vector<std::string>& inputOptions_() const { return inputs_; }
    [[nodiscard]] const std::vector<std::string>& outputOptions_() const { return outputs_; }

    /// Makes TOPP options of these. Their variables are set by the time of execute_.
    void register_(const OptionList& options);

  private:
    ExitCodes main_(int argc, const char** argv) final;
    void checkPaths_() const;
    void registerOne_(const Option& option);
    [[nodiscard]] std::vector<std::string> given_(const Option& option) const;

    std::vector<std::string> words_; ///< Of the command line.
    OptionList declared_;
    std::vector<std::string> inputs_;
    std::vector<std::string> outputs_;
    std::map<std::string, std::vector<std::string>> output_formats_;
  };
}
