#include "Tool.h"

#include <diffquant/io/OutputFile.h>
#include <diffquant/model/Error.h>
#include <diffquant/model/Text.h>

#include <omp.h>
#include <unistd.h>

#include <chrono>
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
        std::ranges::replace_if(
            text, [](char c) { return c >= 0 && c < ' '; }, ' '); // a file's text must not steer the terminal
        clearProgress_();
        stream << text << std::endl;
        if (file_.is_open()) file_ << text << std::endl;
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

    bool isSameFile(const std::string& a, const std::string& b)
    {
      namespace fs = std::filesystem;
      std::error_code ignored;
      if (a.empty() || b.empty() || fs::is_character_file(a, ignored)) return false;
      return fs::equivalent(a, b, ignored) ||
             fs::weakly_canonical(fs::absolute(a), ignored) == fs::weakly_canonical(fs::absolute(b), ignored);
    }
  }

  Tool::Tool(const std::string& name, const std::string& description, const std::vector<OpenMS::Citation>& citations)
      : TOPPBase(name, description, false, citations)
  {
    verboseVersion_ = DIFFQUANT_VERSION " (DiffQuant, on OpenMS " + version_ + ")";
    version_ = DIFFQUANT_VERSION;
  }

  int Tool::run(int argc, const char** argv)
  {
    setenv("OPENMS_DISABLE_UPDATE_CHECK", "ON", 1); // no tool uses the network
    std::signal(SIGXFSZ, SIG_IGN);                  // a quota then fails the write, and the temporary file is cleaned up
    return main(argc, argv);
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
  }

  std::string Tool::getPath_(const std::string& option) const
  {
    // Not through getStringOption_, which judges a file by its extension and has messages without a remedy.
    return getParam_().getValue(option).toString();
  }

  std::vector<std::string> Tool::getList_(const std::string& option) const
  {
    std::vector<std::string> items;
    for (const std::string& item : getStringList_(option))
      if (!trim(item).empty()) items.emplace_back(trim(item));
    return items;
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
      if (findName(inputs_, name) >= 0) value = std::filesystem::path(value).filename();
      if (findName(immaterial, name) < 0 && findName(outputs_, name) < 0 && !value.empty() && value != "[]")
        settings.push_back(fmt::format("{} = {}", name, value));
    }
    return settings;
  }

  void Tool::checkPaths_() const
  {
    std::vector<std::string> others = inputs_;
    std::vector<std::string> written = outputs_;
    written.emplace_back("log");
    for (const std::string& output : written)
    {
      const std::string path = getPath_(output);
      for (const std::string& other : others)
        if (isSameFile(path, getPath_(other)))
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
      checkPaths_();
      console = Console(getPath_("log"));
      omp_set_num_threads(getIntOption_("threads") > 0 ? std::min(getIntOption_("threads"), 4 * omp_get_num_procs()) : omp_get_num_procs());
      RunLog log;
      log.on_message = [&](const RunLog::Message& message) {
        const bool warning = message.level == RunLog::Level::Warning;
        console.print(warning ? std::cerr : std::cout, (warning ? "Warning: " : "") + message.text);
      };
      if (!getFlag_("no_progress")) log.on_progress = [&](const std::string& step, double share) { console.progress(step, share); };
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
