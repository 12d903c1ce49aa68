#pragma once

#include <diffquant/model/RunLog.h>

#include <OpenMS/APPLICATIONS/TOPPBase.h>

namespace DiffQuant
{
  /// The values of an option, each with its meaning; the first is the default.
  template <typename Value>
  using Choices = std::vector<std::pair<std::string, Value>>;

  /// A TOPP tool that prints a RunLog and ends every Error with its exit code.
  class Tool : public OpenMS::TOPPBase
  {
  public:
    /// What each main() calls.
    int run(int argc, const char** argv);

  protected:
    Tool(const std::string& name, const std::string& description, const std::vector<OpenMS::Citation>& citations);

    virtual void execute_(RunLog& log) = 0;

    /// An option that names a file to read, in any of `formats`. What is in the file decides, not its name.
    void registerInput_(const std::string& option, const std::string& description, const std::vector<std::string>& formats,
                        bool required = false, bool advanced = false);
    /// An option that names a file to write, which is checked before the work begins.
    void registerOutput_(const std::string& option, const std::string& description, const std::string& format, bool advanced = false);
    /// The value of an option registered by one of these two; empty if it was not given.
    [[nodiscard]] std::string getPath_(const std::string& option) const;
    [[nodiscard]] std::vector<std::string> getList_(const std::string& option) const;
    /// "name = value" for every option that can affect the results.
    [[nodiscard]] std::vector<std::string> settings_() const;
    [[nodiscard]] const std::vector<std::string>& outputOptions_() const { return outputs_; }

    template <typename Value>
    void registerChoice_(const std::string& option, const Choices<Value>& choices, const std::string& description, bool advanced = false)
    {
      std::vector<OpenMS::String> names;
      for (const auto& choice : choices) names.emplace_back(choice.first);
      registerStringOption_(option, "<choice>", names.front(), description, false, advanced);
      setValidStrings_(option, names);
    }

    template <typename Value>
    [[nodiscard]] Value getChoice_(const std::string& option, const Choices<Value>& choices) const
    {
      const std::string given = getStringOption_(option);
      for (const auto& choice : choices)
        if (choice.first == given) return choice.second;
      return choices.front().second; // not reached: TOPPBase refuses other values
    }

  private:
    ExitCodes main_(int argc, const char** argv) final;
    void checkPaths_() const;

    std::vector<std::string> inputs_;
    std::vector<std::string> outputs_;
  };
}
