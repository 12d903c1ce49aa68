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
  };
}
