#include "Tool.h"

#include "EarlyWrites.h"
#include "Heap.h"
#include "ToolDescriptor.h"

#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/text/OutputFile.h>
#include <diffquant/io/text/OutputName.h>
#include <diffquant/io/text/PendingFile.h>

#include <OpenMS/DATASTRUCTURES/DataValue.h>

#include <omp.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <iostream>

namespace DiffQuant
{
  namespace
  {
    /// Prints messages, copies them to the -log file, and shows how far a step is once it has taken a second.
    class Console
    {
    public:
      explicit Console(const std::string& log_path)
      {
        if (log_path.empty()) return;
        file_.open(log_path, std::ios::app);
        if (!file_)
          throw Error(Fault::CannotWrite, "Cannot write the log {}. Check that its folder exists and may be written to.", log_path);
      }

      void print(std::ostream& stream, std::string text)
      {
        std::ranges::replace_if(text, isControl, ' '); // a file's text must not steer the terminal
        clearProgress_();
        stream << text << '\n' << std::flush;
        if (file_.is_open()) file_ << text << '\n' << std::flush;
      }

      void progress(const std::string& step, double share)
      {
        const auto now = std::chrono::steady_clock::now();
        if (step != step_) std::tie(step_, due_) = std::pair(step, now + std::chrono::seconds(1));
        if (share >= 1) clearProgress_();
        if (share >= 1 || now < due_) return;
        const bool terminal = isatty(STDOUT_FILENO) != 0;
        std::cout << fmt::format("{}{}: {:.0f} %{}", terminal ? "\r" : "", step, 100 * share, terminal ? "" : "\n") << std::flush;
        shown_ = terminal;
        due_ = now + std::chrono::milliseconds(terminal ? 200 : 5000);
      }

    private:
      void clearProgress_()
      {
        if (shown_) std::cout << "\r\x1b[K" << std::flush;
        shown_ = false;
      }

      std::ofstream file_;
      std::string step_;
      std::chrono::steady_clock::time_point due_;
      bool shown_ = false;
    };

    using Kind = Option::Kind;

    std::vector<int> integersOf(const Option& option)
    {
      const std::vector<double> numbers = option.defaultNumbers();
      return {numbers.begin(), numbers.end()};
    }

    /// Without their folders.
    std::string fileNames(std::vector<std::string> paths)
    {
      for (std::string& path : paths) path = std::filesystem::path(path).filename();
      return join(paths, ", ");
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

  }

  Tool::Tool(const std::string& name, const std::string& description, const Citations& citations)
      : ForeignTopp(name, description, citations)
  {
    // The help prints this below its line "Full documentation", which OpenMS fills for its own tools only.
    verboseVersion_ = DIFFQUANT_VERSION " (DiffQuant, on OpenMS " + version_ + ")\nThe manual is in " + manualFolder() + ".";
    version_ = DIFFQUANT_VERSION;
  }

  int Tool::run(int argc, const char** argv)
  {
    setenv("OPENMS_DISABLE_UPDATE_CHECK", "ON", 1);             // no tool uses the network
    std::signal(SIGXFSZ, SIG_IGN);                              // a quota then fails the write, and the temporary file is cleaned up
    if (isatty(STDIN_FILENO) == 0) setenv("COLUMNS", "140", 0); // or OpenMS asks stty, which complains
    preferHugePages();
    deletePendingFilesOnSignals();
    words_.assign(argv + 1, argv + argc);
    try
    {
      refuseEarlyOverwrites(argc, argv);
      for (const std::string& word : words_)
        if (word.starts_with('-')) checkOptionName_(word.substr(1));
      const auto flag = std::ranges::find_if(words_, asksForDescriptor);
      if (flag == words_.end()) return main(argc, argv);
      const bool has_folder = flag + 1 != words_.end() && !flag[1].empty() && !flag[1].starts_with('-');
      return writeToolDescriptor(toolName_(), *flag, has_folder ? flag[1] : ".", [&] { return main(argc, argv); });
    }
    catch (const Error& error)
    {
      Console("").print(std::cerr, fmt::format("Error: {}", error.what()));
      return static_cast<int>(error.fault());
    }
  }

  void Tool::registerInput_(const std::string& option, const std::string& description, const std::vector<std::string>& formats,
                            bool required, bool advanced)
  {
    registerInputFile_(option, "<file>", "", description, required, advanced);
    setValidFormats_(option, {formats.begin(), formats.end()}, false);
    inputs_.push_back(option);
  }

  void Tool::registerOutput_(const std::string& option, const std::string& description, const std::string& format, bool advanced)
  {
    registerOutputFile_(option, "<file>", "", description, false, advanced);
    setValidFormats_(option, {format});
    outputs_.push_back(option);
    output_formats_[option] = {format};
  }

  std::string Tool::getPath_(const std::string& option) const
  {
    // Not through getStringOption_, which judges a file by its extension and has messages without a remedy.
    return getParam_().getValue(option).toString();
  }

  std::vector<std::string> Tool::getPaths_(const std::string& option) const
  {
    const auto& value = getParam_().getValue(option);
    if (value.valueType() != std::decay_t<decltype(value)>::STRING_LIST) return {getPath_(option)};
    return asTexts(OpenMS::DataValue(value).toStringList());
  }

  void Tool::register_(const OptionList& options)
  {
    declared_.insert(declared_.end(), options.begin(), options.end());
    for (const Option& option : options) registerOne_(option);
  }

  void Tool::registerOne_(const Option& option)
  {
    const auto& [kind, name, placeholder, description, values, allowed, least, most, rare, assign, stated, scope] = option;
    switch (kind)
    {
    case Kind::InputFile: return registerInput_(name, description, allowed, false, rare);
    case Kind::InputFiles:
      registerInputFileList_(name, placeholder, {}, description, false, rare);
      setValidFormats_(name, {allowed.begin(), allowed.end()}, false);
      return inputs_.push_back(name);
    case Kind::Flag: return registerFlag_(name, description, rare);
    case Kind::Texts: return registerStringList_(name, placeholder, {values.begin(), values.end()}, description, false, rare);
    case Kind::Numbers: return registerDoubleList_(name, placeholder, option.defaultNumbers(), description, false, rare);
    case Kind::Integers: return registerIntList_(name, placeholder, integersOf(option), description, false, rare);
    case Kind::Text:
      registerStringOption_(name, placeholder, values.front(), description, false, rare);
      if (!allowed.empty()) setValidStrings_(name, OpenMS::StringList(allowed.begin(), allowed.end()));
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

  std::vector<std::string> Tool::given_(const Option& option) const
  {
    switch (option.kind)
    {
    case Kind::InputFile:
    case Kind::InputFiles: return getPaths_(option.name);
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

  std::vector<std::string> Tool::changedOptions_() const
  {
    std::vector<std::string> names;
    for (const Option& option : declared_)
      if (given_(option) != option.defaults) names.push_back(option.name);
    return names;
  }

  std::vector<std::string> Tool::settings_() const
  {
    const std::vector<std::string> immaterial{"ini",         "log",   "instance", "debug",  "threads",
                                              "no_progress", "force", "test",     "reader", "type"};
    std::vector<std::string> settings;
    for (auto entry = getParam_().begin(); entry != getParam_().end(); ++entry)
    {
      const std::string name = entry.getName();
      std::string value = entry->value.toString();
      if (findName(inputs_, name) >= 0) value = fileNames(getPaths_(name));
      if (name == "exclude" && value.empty()) value = "(nothing)"; // here empty is a choice, not the default
      if (findName(immaterial, name) < 0 && findName(outputs_, name) < 0 && !value.empty() && value != "[]")
        settings.push_back(fmt::format("{} = {}", name, value));
    }
    return settings;
  }

  void Tool::checkPaths_() const
  {
    std::vector<std::string> others = inputs_;
    const int ini = findName(words_, "-ini") + 1; // TOPPBase does not keep it among the parameters
    std::vector<std::string> written = outputs_;
    written.emplace_back("log");
    for (const std::string& output : written)
    {
      const std::string path = getPath_(output);
      if (ini > 0 && ini < std::ssize(words_) && isSameFile(path, words_[ini]))
        throw Error(Fault::BadOption, "-{} and -ini name the same file, {}. Give the output a name of its own.", output, path);
      for (const std::string& other : others)
        if (std::ranges::any_of(getPaths_(other), [&](const std::string& taken) { return isSameFile(path, taken); }))
          throw Error(Fault::BadOption, "-{} and -{} name the same file, {}. Give the output a name of its own.", output, other, path);
      others.push_back(output);
      std::error_code ignored;
      if (!path.empty() && output != "log" && !std::filesystem::is_fifo(path, ignored)) const OutputFile probe(path);
    }
  }

  Tool::ExitCodes Tool::main_(int /*argc*/, const char** /*argv*/)
  {
    Console console("");
    const auto fail = [&](const std::string& message, ExitCodes code) {
      console.print(std::cerr, "Error: " + message);
      return code;
    };
    try
    {
      for (const Option& option : declared_) option.set(given_(option), findName(words_, "-" + option.name) >= 0);
      checkPaths_();
      console = Console(getPath_("log"));
      omp_set_num_threads(getIntOption_("threads") > 0 ? std::min(getIntOption_("threads"), 4 * omp_get_num_procs()) : omp_get_num_procs());
      RunLog log;
      log.on_message = [&](const RunLog::Message& message) {
        const bool warning = message.severity == RunLog::Severity::Warning;
        console.print(warning ? std::cerr : std::cout, (warning ? "Warning: " : "") + message.text);
      };
      if (!getFlag_("no_progress")) log.on_progress = [&](const std::string& step, double share) { console.progress(step, share); };
      for (const std::string& output : outputs_) checkOutputName(getPath_(output), output_formats_.at(output), "-" + output, log);
      execute_(log);
      return EXECUTION_OK;
    }
    catch (const Error& error)
    {
      return fail(error.what(), static_cast<ExitCodes>(error.fault()));
    }
    catch (const OpenMS::Exception::BaseException&)
    {
      throw; // TOPPBase has the message and exit code for these
    }
    catch (const std::bad_alloc&)
    {
      return fail("The memory ran out. Give the job more; leaving out -out, or adding -proteins_only, needs less.", UNKNOWN_ERROR);
    }
    catch (const std::exception& error)
    {
      return fail(fmt::format("A fault in DiffQuant itself ({}). Please report it with the command and the input.", error.what()),
                  INTERNAL_ERROR);
    }
  }
}
