#include "Launcher.h"

#include "Frame.h"
#include "Heap.h"

#include <diffquant/base/Error.h>
#include <diffquant/io/text/PendingFile.h>
#include <diffquant/run/Job.h>
#include <diffquant/run/Methods.h>
#include <diffquant/stats/Parallel.h>

#include <csignal>
#include <filesystem>
#include <iostream>

namespace DiffQuant
{
  Launcher::Launcher(Program& program, StudySource::FileReader openms_reader) : program_(program), openms_reader_(std::move(openms_reader))
  {
    std::signal(SIGXFSZ, SIG_IGN); // a quota then fails the write, and the temporary file is cleaned up
    preferHugePages();
    deletePendingFilesOnSignals();
  }

  std::vector<OptionList> Launcher::bindParagraphs()
  {
    std::vector<OptionList> paragraphs = program_.bindParagraphs();
    paragraphs.back().push_back(Option::choice("reader", read_with_openms_, Choices<bool>{{"streaming", false}, {"openms", true}},
                                               "Read consensusXML and mzTab by streaming, or with OpenMS's own slower classes.")
                                    .advanced());
    return paragraphs;
  }

  OptionList Launcher::bindRunOptions()
  {
    return {Option::of("threads", threads_, "<n>", "Threads to use; 0 means all cores."),
            Option::output("log", log_path_, {}, "Also add the messages to this file.").advanced(),
            Option::flag("no_progress", no_progress_, "Do not show how far a long step is.").advanced()};
  }

  OptionList Launcher::bindAllOptions()
  {
    OptionList all = bindRunOptions();
    for (const OptionList& paragraph : bindParagraphs()) all.insert(all.end(), paragraph.begin(), paragraph.end());
    return all;
  }

  void Launcher::openLog_(std::string ini)
  {
    OptionList files = program_.bindOptions();
    files.push_back(Option::file("ini", ini, {}, ""));
    files.push_back(Option::output("log", log_path_, {}, ""));
    refuseSameFiles(files);
    if (!log_path_.empty()) console_.copyTo(log_path_);
  }

  void Launcher::run(const CommandLine& line, const std::function<Option::Values(const Option&)>& values_of, std::string ini)
  {
    for (const Option& option : bindAllOptions()) option.set(values_of(option), line.values.contains(option.name));
    if (read_with_openms_ && !openms_reader_)
      throw Error(Fault::BadOption, "-reader openms needs OpenMS, and this DiffQuant was built without it. Leave the option out.");
    if (read_with_openms_) program_.source().read = openms_reader_;
    openLog_(std::move(ini));

    RunLog log;
    log.on_message = [&](const RunLog::Message& message) {
      const bool warning = message.severity == RunLog::Severity::Warning;
      console_.print(warning ? std::cerr : std::cout, (warning ? "Warning: " : "") + message.text);
    };
    if (!no_progress_) log.on_progress = [&](const std::string& step, double share) { console_.progress(step, share); };
    for (const std::string& name : line.repeated)
      log.warn("-{} is given more than once, and only one counts. Give it once; the values of a list follow each other.", name);
    checkOutputs(program_.bindOptions(), log);
    const WorkScope scope(threads_, nullptr);
    program_.run(log);
  }

  int Launcher::guard(const std::function<int()>& work)
  {
    try
    {
      return work();
    }
    catch (const std::exception& fault)
    {
      const Error error = explainFailure(fault);
      console_.print(std::cerr, fmt::format("Error: {}", error.what()));
      return static_cast<int>(error.fault());
    }
  }

  std::string manualFolder()
  {
    namespace fs = std::filesystem;
    std::error_code ignored;
    const fs::path installed = fs::read_symlink("/proc/self/exe", ignored).parent_path().parent_path() / "share/doc/diffquant/docs";
    return fs::is_directory(installed, ignored) ? installed.string() : "the folder docs/ of DiffQuant's source";
  }

  int runStatisticsTool(std::string_view tool, int argc, const char** argv)
  {
    Job job(makeMethod(tool));
    return runProgram(job, argc, argv);
  }
}
