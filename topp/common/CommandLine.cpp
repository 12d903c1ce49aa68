#include "CommandLine.h"

#include <diffquant/base/Ascii.h>
#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/run/Question.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// Not -1, nor a lone dash.
    bool namesOption(std::string_view word)
    {
      if (!word.starts_with('-')) return false;
      word.remove_prefix(word.starts_with("--") ? 2 : 1);
      return !word.empty() && isLetter(word.front());
    }

    bool isOfTopp(const std::string& name)
    {
      return name.starts_with("write_") || findName(split("ini instance debug force test", ' '), name) >= 0;
    }

    const Option& findKnownOption(const OptionList& options, const std::string& name, const std::string& tool)
    {
      const auto found = std::ranges::find(options, name, &Option::name);
      if (found != options.end()) return *found;
      refuseOptionOfOtherTools(name, tool);
      if (name.starts_with('-') && std::ranges::count(options, name.substr(1), &Option::name) > 0)
        throw Error(Fault::BadOption, "{} has no option -{}. Write it with one dash: {}.", tool, name, name);
      throw Error(Fault::BadOption, "{} has no option -{}. '{} --helphelp' lists those that it has.", tool, name, tool);
    }

    Option::Values valuesFor(const Option& option, Option::Values words)
    {
      using Kind = Option::Kind;
      if (option.kind == Kind::Flag && !words.empty())
        throw Error(Fault::BadOption, "-{} takes no value, and is followed by '{}'. Leave that out.", option.name, words.front());
      if (!option.isList() && words.size() > 1)
        throw Error(Fault::BadOption, "-{} takes one value, and is followed by {}. Put quotes around a value that has blanks.", option.name,
                    quoteList(words));
      if (!option.isList() && words.empty()) words.emplace_back(option.kind == Kind::Flag ? "true" : "");
      const bool whole = option.kind == Kind::Integer || option.kind == Kind::Integers;
      for (std::string& word : words)
      {
        if (whole || option.kind == Kind::Number || option.kind == Kind::Numbers) word = std::string(trim(word));
        if (whole && word.find_first_of(".eE") != std::string::npos)
          throw Error(Fault::BadOption, "-{} is '{}'. Give a whole number.", option.name, word);
      }
      return words;
    }
  }

  CommandLine parseCommandLine(std::span<const std::string> words, const OptionList& options, const std::string& tool)
  {
    if (!words.empty() && !namesOption(words.front()))
      throw Error(Fault::BadOption, "'{}' belongs to no option. Put the option before it, such as -in.", words.front());
    CommandLine line;
    for (auto word = words.begin(); word != words.end();)
    {
      const std::string name = word->substr(1);
      const auto next = std::find_if(word + 1, words.end(), namesOption);
      if (isOfTopp(name)) line.of_topp.push_back(name);
      else if (line.values.contains(name)) findOrAdd(line.repeated, name);
      else
      {
        const Option& option = findKnownOption(options, name, tool);
        option.check(line.values[name] = valuesFor(option, {word + 1, next}));
      }
      word = next;
    }
    return line;
  }

  bool asksForHelp(std::span<const std::string> words)
  {
    return findName(words, "--help") >= 0 || findName(words, "--helphelp") >= 0;
  }
}
