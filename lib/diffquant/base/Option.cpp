#include <diffquant/base/Error.h>
#include <diffquant/base/Option.h>
#include <diffquant/base/Text.h>

#include <cmath>

namespace DiffQuant
{
  namespace
  {
    using Kind = Option::Kind;
    using Values = Option::Values;

    void checkNumber(const Option& option, const std::string& text, bool whole)
    {
      const std::optional<double> number = parseDecimal(text);
      const bool fits = number && (!whole || (*number == std::trunc(*number) && std::abs(*number) <= std::numeric_limits<int>::max()));
      if (!fits) throw Error(Fault::BadOption, "-{} is '{}'. Give a {}number.", option.name, text, whole ? "whole " : "");
      if (*number < option.least && std::isinf(option.most))
        throw Error(Fault::BadOption, "-{} is {}. Give a number of at least {}.", option.name, text, option.least);
      if (*number < option.least || *number > option.most)
        throw Error(Fault::BadOption, "-{} is {}. Give a number from {} to {}.", option.name, text, option.least, option.most);
    }

    void checkValue(const Option& option, const std::string& value)
    {
      if (option.isInput() || option.kind == Kind::OutputFile) return; // its content decides, not its name
      if (!option.allowed.empty() && findName(option.allowed, value) < 0)
        throw Error(Fault::BadOption, "-{} is '{}'. Give one of {}.", option.name, value, quoteList(option.allowed));
      if (option.kind == Kind::Integer || option.kind == Kind::Integers) checkNumber(option, value, true);
      if (option.kind == Kind::Number || option.kind == Kind::Numbers) checkNumber(option, value, false);
    }

    /// Of texts that have passed checkNumber.
    template <typename Number>
    std::vector<Number> toNumbers(const Values& texts)
    {
      std::vector<Number> numbers;
      for (const std::string& text : texts) numbers.push_back(static_cast<Number>(parseDecimal(text).value()));
      return numbers;
    }

    template <typename Number>
    Option bindNumber(Option option, Number& value)
    {
      option.defaults = {fmt::format("{}", value)};
      option.assign = [&value](const Values& given) { value = toNumbers<Number>(given).front(); };
      return option;
    }

    template <typename Number>
    Option bindNumbers(Option option, std::vector<Number>& list)
    {
      for (const Number value : list) option.defaults.push_back(fmt::format("{}", value));
      option.assign = [&list](const Values& given) { list = toNumbers<Number>(given); };
      return option;
    }
  }

  Option Option::flag(std::string name, bool& value, std::string description)
  {
    Option option{Kind::Flag, std::move(name), "", std::move(description)};
    option.defaults = {value ? "true" : "false"};
    option.allowed = {"true", "false"};
    option.assign = [&value](const Values& given) { value = given.front() == "true"; };
    return option;
  }

  Option Option::file(std::string name, std::string& path, Values formats, std::string description)
  {
    Option option = of(std::move(name), path, "<file>", std::move(description));
    option.kind = Kind::InputFile;
    option.allowed = std::move(formats);
    return option;
  }

  Option Option::files(std::string name, Values& paths, Values formats, std::string description)
  {
    Option option = of(std::move(name), paths, "<files>", std::move(description));
    option.kind = Kind::InputFiles;
    option.allowed = std::move(formats);
    return option;
  }

  Option Option::output(std::string name, std::string& path, Values formats, std::string description)
  {
    Option option = file(std::move(name), path, std::move(formats), std::move(description));
    option.kind = Kind::OutputFile;
    return option;
  }

  Option Option::of(std::string name, std::string& value, std::string placeholder, std::string description)
  {
    Option option{Kind::Text, std::move(name), std::move(placeholder), std::move(description)};
    option.defaults = {value};
    option.assign = [&value](const Values& given) { value = given.front(); };
    return option;
  }

  Option Option::of(std::string name, int& value, std::string placeholder, std::string description)
  {
    return bindNumber({Kind::Integer, std::move(name), std::move(placeholder), std::move(description)}, value);
  }

  Option Option::of(std::string name, double& value, std::string placeholder, std::string description)
  {
    return bindNumber({Kind::Number, std::move(name), std::move(placeholder), std::move(description)}, value);
  }

  Option Option::of(std::string name, std::vector<std::string>& list, std::string placeholder, std::string description)
  {
    Option option{Kind::Texts, std::move(name), std::move(placeholder), std::move(description)};
    option.defaults = list;
    option.assign = [&list](const Values& given) {
      list.clear();
      for (const std::string& item : given)
        if (!trim(item).empty()) list.emplace_back(trim(item));
    };
    return option;
  }

  Option Option::of(std::string name, std::vector<int>& list, std::string placeholder, std::string description)
  {
    return bindNumbers({Kind::Integers, std::move(name), std::move(placeholder), std::move(description)}, list);
  }

  Option Option::of(std::string name, std::vector<double>& list, std::string placeholder, std::string description)
  {
    return bindNumbers({Kind::Numbers, std::move(name), std::move(placeholder), std::move(description)}, list);
  }

  Option Option::of(std::string name, std::optional<double>& value, std::string placeholder, std::string description)
  {
    Option option{Kind::Text, std::move(name), std::move(placeholder), std::move(description)};
    option.defaults = {value ? fmt::format("{}", *value) : ""};
    option.assign = [&value, own = option.name](const Values& given) {
      value = parseDecimal(given.front());
      if (!value && !given.front().empty())
        throw Error(Fault::BadOption, "-{} is '{}', which is no number. Give one such as 0.5.", own, given.front());
    };
    return option;
  }

  Option Option::advanced() const
  {
    Option option = *this;
    option.rare = true;
    return option;
  }

  Option Option::scoped(Scope about) const
  {
    Option option = *this;
    option.scope = about;
    return option;
  }

  Option Option::within(double lowest, double highest) const
  {
    Option option = *this;
    option.least = lowest;
    option.most = highest;
    return option;
  }

  std::vector<double> Option::defaultNumbers() const
  {
    return toNumbers<double>(defaults);
  }

  Option Option::noting(bool& named) const
  {
    Option option = *this;
    option.stated = &named;
    return option;
  }

  void Option::check(const Values& values) const
  {
    if (!isList() && values.size() != 1) throw Error(Fault::BadOption, "-{} has {} values. Give one.", name, values.size());
    for (const std::string& value : values) checkValue(*this, value);
  }

  void Option::set(const Values& values, bool named) const
  {
    check(values);
    assign(values);
    if (stated != nullptr) *stated = named;
  }

  OptionList scoped(Option::Scope about, OptionList options)
  {
    for (Option& option : options) option.scope = about;
    return options;
  }

  const Option& findOption(const OptionList& options, const std::string& name)
  {
    std::vector<std::string> names;
    for (const Option& option : options)
    {
      if (option.name == name) return option;
      names.push_back(option.name);
    }
    throw Error(Fault::BadOption, "There is no option '{}'. Choose among {}.", name, quoteList(names, names.size()));
  }
}
