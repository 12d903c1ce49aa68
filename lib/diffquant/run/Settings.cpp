#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/text/Cells.h>
#include <diffquant/run/Settings.h>

#include <algorithm>
#include <cmath>

namespace DiffQuant
{
  namespace
  {
    using Kind = Option::Kind;

    void check(const Option& option, const std::string& value)
    {
      if (option.kind == Kind::InputFile) return; // its content decides, not its name
      if (!option.allowed.empty() && findName(option.allowed, value) < 0)
        throw Error(Fault::BadOption, "-{} is '{}'. Give one of {}.", option.name, value, quoteList(option.allowed));
      const bool whole = option.kind == Kind::Integer || option.kind == Kind::Integers;
      if (!whole && option.kind != Kind::Number && option.kind != Kind::Numbers) return;
      double number = 0;
      if (!parseNumber(value, number) || !std::isfinite(number) ||
          (whole && (number != std::trunc(number) || std::abs(number) > std::numeric_limits<int>::max())))
        throw Error(Fault::BadOption, "-{} is '{}'. Give a {}number.", option.name, value, whole ? "whole " : "");
      if (number < option.least || number > option.most)
        throw Error(Fault::BadOption, "-{} is {}. Give a number from {} to {}.", option.name, value, option.least, option.most);
    }
  }

  Option Option::text(std::string name, std::string placeholder, std::string usual, std::string description)
  {
    return {Kind::Text, std::move(name), std::move(placeholder), std::move(description), {std::move(usual)}};
  }

  Option Option::texts(std::string name, std::string placeholder, std::string description)
  {
    return {Kind::Texts, std::move(name), std::move(placeholder), std::move(description)};
  }

  Option Option::flag(std::string name, std::string description)
  {
    return {Kind::Flag, std::move(name), "", std::move(description), {"false"}, {"true", "false"}};
  }

  Option Option::file(std::string name, std::vector<std::string> formats, std::string description)
  {
    return {Kind::InputFile, std::move(name), "<file>", std::move(description), {""}, std::move(formats)};
  }

  Option Option::numeric(Kind kind, std::string name, std::string placeholder, const std::vector<double>& usual, std::string description)
  {
    Option option{kind, std::move(name), std::move(placeholder), std::move(description)};
    for (const double value : usual) option.values.push_back(fmt::format("{}", value));
    return option;
  }

  Option Option::advanced() const
  {
    Option option = *this;
    option.rare = true;
    return option;
  }

  Option Option::within(double lowest, double highest) const
  {
    Option option = *this;
    option.least = lowest;
    option.most = highest;
    return option;
  }

  std::vector<double> Option::numbers() const
  {
    std::vector<double> parsed(values.size());
    for (std::size_t i = 0; i < values.size(); ++i)
      if (!parseNumber(values[i], parsed[i])) throw std::logic_error(name + " is no number");
    return parsed;
  }

  void Settings::set(const std::string& name, std::vector<std::string> values)
  {
    const auto option = std::ranges::find(options_, name, &Option::name);
    if (option == options_.end())
    {
      std::vector<std::string> names;
      names.reserve(options_.size());
      for (const Option& each : options_) names.push_back(each.name);
      throw Error(Fault::BadOption, "There is no option '{}'. Choose among {}.", name, quoteList(names, names.size()));
    }
    const bool list = option->kind == Kind::Texts || option->kind == Kind::Integers || option->kind == Kind::Numbers;
    if (!list && values.size() != 1) throw Error(Fault::BadOption, "-{} has {} values. Give one.", name, values.size());
    for (const std::string& value : values) check(*option, value);
    option->values = std::move(values);
  }

  std::vector<std::string> Settings::texts(std::string_view name) const
  {
    std::vector<std::string> items;
    for (const std::string& item : find_(name).values)
      if (!trim(item).empty()) items.emplace_back(trim(item));
    return items;
  }

  const Option& Settings::find_(std::string_view name) const
  {
    const auto option = std::ranges::find(options_, name, &Option::name);
    if (option == options_.end()) throw std::logic_error("the option " + std::string(name) + " was not declared");
    return *option;
  }
}
