// The programs where there is no OpenMS.

#include "Frame.h"
#include "Launcher.h"

#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/run/Version.h>

#include <cmath>
#include <iostream>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    std::string explainOption(const Option& option)
    {
      if (option.kind == Option::Kind::Flag) return option.description;
      const bool file = option.isInput() || option.kind == Option::Kind::OutputFile;
      std::vector<std::string> notes;
      if (!join(option.defaults, "").empty()) notes.push_back(fmt::format("default: '{}'", join(option.defaults, " ")));
      if (!option.allowed.empty())
        notes.push_back((file ? "valid formats: " : "valid: ") + quoteList(option.allowed, option.allowed.size()));
      if (std::isfinite(option.least)) notes.push_back(fmt::format("min: '{}'", option.least));
      if (std::isfinite(option.most)) notes.push_back(fmt::format("max: '{}'", option.most));
      return notes.empty() ? option.description : fmt::format("{} ({})", option.description, join(notes, " "));
    }

    void printWrapped(std::string line, const std::string& text, std::size_t indent)
    {
      constexpr std::size_t width = 120;
      line.resize(std::max(line.size(), indent - 1), ' ');
      for (const std::string& word : split(text, ' '))
      {
        if (line.size() >= indent && line.size() + word.size() >= width)
          std::cout << std::exchange(line, std::string(indent - 1, ' ')) << '\n';
        line.append(" ").append(word);
      }
      std::cout << line << '\n';
    }

    void printHelp(Launcher& launcher, bool all)
    {
      const ToolInfo tool = launcher.info();
      std::cout << fmt::format("{} -- {}\nVersion: {} (DiffQuant, without OpenMS)\nThe manual is in {}.\n", tool.name, tool.summary,
                               version(), manualFolder());
      if (!tool.references.empty()) std::cout << "To cite " << tool.name << ":\n";
      for (const Reference& work : tool.references)
        printWrapped("", fmt::format("{}. {}. {}. doi:{}.", work.authors, work.title, work.source, work.doi), 2);
      std::cout << "\nUsage:\n  " << tool.name << " <options>\n\nOptions (mandatory options marked with '*'):\n";
      std::vector<OptionList> paragraphs = launcher.bindParagraphs();
      paragraphs.push_back(launcher.bindRunOptions());
      for (const OptionList& paragraph : paragraphs)
      {
        for (const Option& option : paragraph)
          if (all || !option.rare)
            printWrapped(fmt::format("  -{} {}{}", option.name, option.placeholder, option.required ? "*" : ""), explainOption(option), 37);
        std::cout << '\n';
      }
      std::cout << "--help shows the usual options, and --helphelp all of them.\n";
    }
  }

  int runProgram(Program& program, int argc, const char** argv)
  {
    const std::vector<std::string> words(argv + 1, argv + argc);
    Launcher launcher(program, nullptr);
    return launcher.guard([&] {
      if (words.empty() || asksForHelp(words)) printHelp(launcher, findName(words, "--helphelp") >= 0);
      if (asksForHelp(words)) return 0;
      if (words.empty()) throw Error(Fault::BadOption, "No options were given.");
      const CommandLine line = parseCommandLine(words, launcher.bindAllOptions(), program.info().name);
      if (!line.of_topp.empty())
        throw Error(Fault::BadOption, "-{} is an option of OpenMS's TOPP tools, and this DiffQuant was built without OpenMS. Leave it out.",
                    line.of_topp.front());
      launcher.run(line,
                   [&](const Option& option) { return line.values.contains(option.name) ? line.values.at(option.name) : option.defaults; });
      return 0;
    });
  }
}
