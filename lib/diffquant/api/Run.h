#pragma once
// What the parts of the installed interface share.

#include <diffquant/base/Error.h>
#include <diffquant/run/Job.h>
#include <diffquant/stats/Parallel.h>

#include <DiffQuant/DiffQuant.h>

namespace DiffQuant::Api
{
  struct Outcome::Content
  {
    FinishedRun run;
    RunLog log; ///< Before any output added to it.
    std::vector<Message> messages;
    std::vector<Output> outputs;
    std::vector<std::string> inputs; ///< Paths.
    int threads = 0;
  };

  class Run
  {
  public:
    /// What every analysis does. `read` gets the value of the option "in".
    [[nodiscard]] static Outcome analyse(const Request& request, const StudySource::FileReader& read, const Control& control);
  };

  /// `input` and `design` as options.
  [[nodiscard]] Request requestFor(Tool tool, const std::string& input, const std::string& design, const Options& options);
  [[nodiscard]] std::unique_ptr<Method> methodOf(Tool tool);
  /// Those of the job, and the library's own.
  [[nodiscard]] OptionList bindAllOptions(Job& job, int& threads);
  [[nodiscard]] bool takesTable(const Option& option);

  /// Runs work(log) under the caller's control, with a log that continues `log`, and gives its faults their public types.
  template <typename Work>
  auto underControl(const Control& control, int threads, RunLog log, const Work& work)
  {
    log.on_progress = control.on_progress;
    log.on_message = [&](const RunLog::Message& message) {
      if (control.on_message) control.on_message({message.severity == RunLog::Severity::Warning, message.text});
    };
    try
    {
      const WorkScope scope(threads, control.stop);
      return work(log);
    }
    catch (const DiffQuant::Error& error)
    {
      throw Error(error.what(), static_cast<int>(error.fault()));
    }
    catch (const DiffQuant::Stopped&)
    {
      throw Stopped();
    }
  }
}
