// The programs as TOPP tools.

#include "EarlyWrites.h"
#include "Frame.h"
#include "Launcher.h"
#include "ToolDescriptor.h"
#include "ToppBase.h"

#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/openms/OpenMsReader.h>
#include <diffquant/run/Version.h>

#include <OpenMS/DATASTRUCTURES/DataValue.h>

#include <unistd.h>

#include <algorithm>
#include <cmath>

namespace DiffQuant
{
  namespace
  {
    using Kind = Option::Kind;

    std::vector<int> integersOf(const Option& option)
    {
      const std::vector<double> numbers = option.defaultNumbers();
      return {numbers.begin(), numbers.end()};
    }

    template <typename Value>
    std::vector<std::string> asTexts(const std::vector<Value>& values)
    {
      using Plain = std::conditional_t<std::is_arithmetic_v<Value>, Value, std::string>;
      std::vector<std::string> texts;
      texts.reserve(values.size());
      for (const Plain& value : values) texts.push_back(fmt::format("{}", value));
      return texts;
    }

    Citations citationsOf(const ToolInfo& info)
    {
      Citations citations;
      citations.reserve(info.references.size());
      for (const Reference& work : info.references) citations.push_back({work.authors, work.title, work.source, work.doi});
      return citations;
    }

    class ToppTool : public ForeignTopp<>
    {
    public:
      ToppTool(Launcher& launcher, const ToolInfo& info) : ForeignTopp(info.name, info.summary, citationsOf(info)), launcher_(launcher)
      {
        verboseVersion_ = fmt::format("{} (DiffQuant, on OpenMS {})", DiffQuant::version(), std::string(version_));
        version_ = DiffQuant::version();
      }

      int run(int argc, const char** argv)
      {
        words_.assign(argv + 1, argv + argc);
        const auto topp_main = [&] { return static_cast<int>(main(argc, argv)); };
        refuseEarlyOverwrites(argc, argv);
        if (words_.empty() || asksForHelp(words_)) return printHelpWithOurManual(topp_main);
        line_ = parseCommandLine(words_, launcher_.bindAllOptions(), toolName_());
        const auto flag = std::ranges::find_if(words_, asksForDescriptor);
        if (flag == words_.end()) return topp_main();
        const bool has_folder = flag + 1 != words_.end() && !flag[1].empty() && !flag[1].starts_with('-');
        return writeToolDescriptor(toolName_(), *flag, has_folder ? flag[1] : ".", topp_main);
      }

    private:
      void registerOptionsAndFlags_() final
      {
        bool first = true;
        for (const OptionList& paragraph : launcher_.bindParagraphs())
        {
          if (!std::exchange(first, false)) addEmptyLine_();
          for (const Option& option : paragraph) register_(option);
        }
        for (const OptionSection& section : launcher_.info().sections) registerTOPPSubsection_(section.name, section.description);
      }

      void register_(const Option& option);
      [[nodiscard]] Option::Values valuesOf_(const Option& option) const;

      ExitCodes main_(int /*argc*/, const char** /*argv*/) final
      {
        const int ini = findName(words_, "-ini") + 1; // TOPPBase does not keep it among the parameters
        std::exception_ptr of_openms;
        const int code = launcher_.guard([&] {
          try
          {
            launcher_.run(
                line_, [&](const Option& option) { return valuesOf_(option); }, ini > 0 && ini < std::ssize(words_) ? words_[ini] : "");
          }
          catch (const OpenMS::Exception::BaseException&)
          {
            of_openms = std::current_exception();
          }
          return 0;
        });
        if (of_openms) std::rethrow_exception(of_openms); // TOPPBase has the message and exit code for these
        return static_cast<ExitCodes>(code);
      }

      Launcher& launcher_;
      std::vector<std::string> words_;
      CommandLine line_;
    };

    void ToppTool::register_(const Option& option)
    {
      const auto& [kind, name, placeholder, description, values, allowed, least, most, rare, assign, stated, scope, required] = option;
      const OpenMS::StringList choices(allowed.begin(), allowed.end());
      switch (kind)
      {
      case Kind::InputFile:
        registerInputFile_(name, placeholder, "", description, required, rare);
        return setValidFormats_(name, choices, false);
      case Kind::InputFiles:
        registerInputFileList_(name, placeholder, {}, description, false, rare);
        return setValidFormats_(name, choices, false);
      case Kind::OutputFile:
        registerOutputFile_(name, placeholder, "", description, false, rare);
        return setValidFormats_(name, {choices.front()}, false); // so that TOPPAS knows the ending to give it
      case Kind::Flag: return registerFlag_(name, description, rare);
      case Kind::Texts: return registerStringList_(name, placeholder, {values.begin(), values.end()}, description, false, rare);
      case Kind::Numbers: return registerDoubleList_(name, placeholder, option.defaultNumbers(), description, false, rare);
      case Kind::Integers: return registerIntList_(name, placeholder, integersOf(option), description, false, rare);
      case Kind::Text:
        registerStringOption_(name, placeholder, values.front(), description, false, rare);
        if (!choices.empty()) setValidStrings_(name, choices);
        return;
      case Kind::Integer:
        registerIntOption_(name, placeholder, integersOf(option).front(), description, false, rare);
        if (std::isfinite(least)) setMinInt_(name, static_cast<int>(least));
        if (std::isfinite(most)) setMaxInt_(name, static_cast<int>(most));
        return;
      case Kind::Number:
        registerDoubleOption_(name, placeholder, option.defaultNumbers().front(), description, false, rare);
        if (std::isfinite(least)) setMinFloat_(name, least);
        if (std::isfinite(most)) setMaxFloat_(name, most);
      }
    }

    Option::Values ToppTool::valuesOf_(const Option& option) const
    {
      switch (option.kind)
      {
      // Not through getStringOption_, which judges a file by its extension and has messages without a remedy.
      case Kind::InputFile:
      case Kind::OutputFile: return {getParam_().getValue(option.name).toString()};
      case Kind::InputFiles: return asTexts(OpenMS::DataValue(getParam_().getValue(option.name)).toStringList());
      case Kind::Flag: return {getFlag_(option.name) ? "true" : "false"};
      case Kind::Texts: return asTexts(getStringList_(option.name));
      case Kind::Numbers: return asTexts(getDoubleList_(option.name));
      case Kind::Integers: return asTexts(getIntList_(option.name));
      case Kind::Integer: return {std::to_string(getIntOption_(option.name))};
      case Kind::Number: return {fmt::format("{}", getDoubleOption_(option.name))};
      case Kind::Text: break;
      }
      return {getStringOption_(option.name)};
    }
  }

  int runProgram(Program& program, int argc, const char** argv)
  {
    setenv("OPENMS_DISABLE_UPDATE_CHECK", "ON", 1);             // no tool uses the network
    if (isatty(STDIN_FILENO) == 0) setenv("COLUMNS", "140", 0); // or OpenMS asks stty, which complains
    Launcher launcher(program, readWithOpenMs);
    return launcher.guard([&] { return ToppTool(launcher, program.info()).run(argc, argv); });
  }
}
