#pragma once

#include "CommandLine.h"
#include "Console.h"

#include <diffquant/run/Program.h>

namespace DiffQuant
{
  /// All that the two frames share: it runs a program with a console, and ends every fault with its message and exit code.
  class Launcher
  {
  public:
    /// `openms_reader` is empty if there is no OpenMS.
    Launcher(Program& program, StudySource::FileReader openms_reader);

    [[nodiscard]] ToolInfo info() const { return program_.info(); }
    /// Those of the program, and -reader.
    [[nodiscard]] std::vector<OptionList> bindParagraphs();
    /// -log, -threads and -no_progress, which TOPP declares by itself.
    [[nodiscard]] OptionList bindRunOptions();
    [[nodiscard]] OptionList bindAllOptions();

    /// `values_of` gives those of any option. `ini` is the INI file, if there is one, which no output may replace.
    void run(const CommandLine& line, const std::function<Option::Values(const Option&)>& values_of, std::string ini = "");
    /// Returns the exit code of the work, or that of its fault.
    int guard(const std::function<int()>& work);

  private:
    void openLog_(std::string ini);

    Program& program_;
    StudySource::FileReader openms_reader_;
    Console console_;
    bool read_with_openms_ = false;
    std::string log_path_;
    int threads_ = 1;
    bool no_progress_ = false;
  };

  /// For the help.
  [[nodiscard]] std::string manualFolder();
}
