#pragma once
// Options as data, so that the TOPP tools and the installed library have the same names, defaults and checks.

#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace DiffQuant
{
  /// The spellings of an option's values, each with its meaning.
  template <typename Value>
  using Choices = std::vector<std::pair<std::string, Value>>;

  /// An option, bound to the variable that it sets. What that variable holds when it is bound is the default, so a default stands
  /// once: in the struct of options. The variable must outlive the Option.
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
      InputFile,
      InputFiles,
      OutputFile
    };

    /// What an option is about, which decides whether the analysis of -in_proteome takes it over.
    enum class Scope
    {
      OneFile,   ///< -in. The proteome keeps the default, and the user is told.
      Constancy, ///< Like OneFile, and it replaces the assumption that most proteins of that file are unchanged.
      Samples,   ///< The rows of the design; taken over with the design.
      Analysis,  ///< The model and the test; taken over.
      Question   ///< What is asked and reported, which means nothing to the proteome's own analysis.
    };

    using Values = std::vector<std::string>;

    Kind kind = Kind::Text;
    std::string name;
    std::string placeholder; ///< For the help, such as "<n>".
    std::string description;
    Values defaults; ///< Exactly one, except for the kinds of list.
    Values allowed;  ///< The choices of a text, or the usual formats of a file.
    double least = -std::numeric_limits<double>::infinity();
    double most = std::numeric_limits<double>::infinity();
    bool rare = false; ///< Left out of the short help.
    std::function<void(const Values&)> assign;
    bool* stated = nullptr; ///< See noting().
    Scope scope = Scope::OneFile;
    bool required = false;

    [[nodiscard]] static Option flag(std::string name, bool& value, std::string description);
    [[nodiscard]] static Option file(std::string name, std::string& path, Values formats, std::string description);
    [[nodiscard]] static Option files(std::string name, Values& paths, Values formats, std::string description);
    [[nodiscard]] static Option output(std::string name, std::string& path, Values formats, std::string description);

    // The variable's type decides the kind.
    [[nodiscard]] static Option of(std::string name, std::string& value, std::string placeholder, std::string description);
    [[nodiscard]] static Option of(std::string name, int& value, std::string placeholder, std::string description);
    [[nodiscard]] static Option of(std::string name, double& value, std::string placeholder, std::string description);
    /// The items are trimmed, and empty ones are left out.
    [[nodiscard]] static Option of(std::string name, std::vector<std::string>& list, std::string placeholder, std::string description);
    [[nodiscard]] static Option of(std::string name, std::vector<int>& list, std::string placeholder, std::string description);
    [[nodiscard]] static Option of(std::string name, std::vector<double>& list, std::string placeholder, std::string description);
    /// Of the kind Text, because a TOPP number cannot be left unset.
    [[nodiscard]] static Option of(std::string name, std::optional<double>& value, std::string placeholder, std::string description);

    template <typename Value>
    [[nodiscard]] static Option choice(const std::string& name, Value& value, const Choices<Value>& choices, const std::string& description)
    {
      Option option{.name = name, .placeholder = "<choice>", .description = description};
      for (const auto& [spelling, meaning] : choices)
      {
        option.allowed.push_back(spelling);
        if (meaning == value) option.defaults = {spelling};
      }
      option.assign = [&value, choices](const Values& given) {
        for (const auto& [spelling, meaning] : choices)
          if (spelling == given.front()) value = meaning;
      };
      return option;
    }

    /// The same option, left out of the short help.
    [[nodiscard]] Option advanced() const;
    /// The same option, with this scope.
    [[nodiscard]] Option scoped(Scope about) const;
    /// The same option, with limits for its numbers.
    [[nodiscard]] Option within(double lowest, double highest = std::numeric_limits<double>::infinity()) const;

    /// The same option, which sets `named` if the user names it: for a default that may be given in order to override something.
    [[nodiscard]] Option noting(bool& named) const;
    [[nodiscard]] bool isInput() const { return kind == Kind::InputFile || kind == Kind::InputFiles; }
    [[nodiscard]] bool isList() const
    {
      return kind == Kind::Texts || kind == Kind::Integers || kind == Kind::Numbers || kind == Kind::InputFiles;
    }
    /// The defaults of an option of numbers.
    [[nodiscard]] std::vector<double> defaultNumbers() const;

    /// @throws Error if the values do not suit the option.
    void check(const Values& values) const;
    /// Checks the values and writes them to the variable.
    /// `named` is false for values that only come with all the others, as those of an INI file do.
    void set(const Values& values, bool named = true) const;
  };

  using OptionList = std::vector<Option>;

  /// The same options, all with this scope.
  [[nodiscard]] OptionList scoped(Option::Scope about, OptionList options);

  /// @throws Error, which lists the names, if there is no such option.
  [[nodiscard]] const Option& findOption(const OptionList& options, const std::string& name);
}
