#pragma once
// Options as data, so that the TOPP tools and the installed library have the same names, defaults and checks.

#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

namespace DiffQuant
{
  /// The values of an option, each with its meaning; the first is the default.
  template <typename Value>
  using Choices = std::vector<std::pair<std::string, Value>>;

  struct Option
  {
    enum class Kind
    {
      Text,
      Flag,
      Integer,
      Number,
      Texts,
      Integers,
      Numbers,
      InputFile
    };

    Kind kind = Kind::Text;
    std::string name;
    std::string placeholder; ///< For the help, such as "<n>".
    std::string description;
    std::vector<std::string> values;  ///< At first the default. Exactly one, except for the three kinds of list.
    std::vector<std::string> allowed; ///< The choices of a text, or the usual formats of a file.
    double least = -std::numeric_limits<double>::infinity();
    double most = std::numeric_limits<double>::infinity();
    bool rare = false;

    [[nodiscard]] static Option text(std::string name, std::string placeholder, std::string usual, std::string description);
    [[nodiscard]] static Option texts(std::string name, std::string placeholder, std::string description);
    [[nodiscard]] static Option flag(std::string name, std::string description);
    [[nodiscard]] static Option file(std::string name, std::vector<std::string> formats, std::string description);
    /// Of the kind Integer, Number, Integers or Numbers.
    [[nodiscard]] static Option numeric(Kind kind, std::string name, std::string placeholder, const std::vector<double>& usual,
                                        std::string description);

    template <typename Value>
    [[nodiscard]] static Option choice(const std::string& name, const Choices<Value>& choices, const std::string& description)
    {
      Option option = text(name, "<choice>", choices.front().first, description);
      for (const auto& each : choices) option.allowed.push_back(each.first);
      return option;
    }

    /// The same option, left out of the short help.
    [[nodiscard]] Option advanced() const;
    [[nodiscard]] Option within(double lowest, double highest = std::numeric_limits<double>::infinity()) const;
    [[nodiscard]] std::vector<double> numbers() const;
  };

  using Options = std::vector<Option>;

  /// The values of a tool's options.
  class Settings
  {
  public:
    void declare(const Options& options) { options_.insert(options_.end(), options.begin(), options.end()); }
    [[nodiscard]] const Options& options() const { return options_; }

    /// @throws Error if there is no such option, or the values do not suit it.
    void set(const std::string& name, std::vector<std::string> values);

    [[nodiscard]] const std::string& text(std::string_view name) const { return find_(name).values.front(); }
    /// Trimmed, and without the empty ones.
    [[nodiscard]] std::vector<std::string> texts(std::string_view name) const;
    [[nodiscard]] bool flag(std::string_view name) const { return text(name) == "true"; }
    [[nodiscard]] std::vector<double> numbers(std::string_view name) const { return find_(name).numbers(); }
    [[nodiscard]] double number(std::string_view name) const { return numbers(name).front(); }
    [[nodiscard]] int integer(std::string_view name) const { return static_cast<int>(number(name)); }

    template <typename Value>
    [[nodiscard]] Value choice(std::string_view name, const Choices<Value>& choices) const
    {
      for (const auto& each : choices)
        if (each.first == text(name)) return each.second;
      throw std::logic_error("the choices differ from those declared");
    }

  private:
    [[nodiscard]] const Option& find_(std::string_view name) const;

    Options options_;
  };
}
