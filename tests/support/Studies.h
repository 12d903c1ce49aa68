#pragma once

#include <simulator/Simulator.h>

#include <diffquant/base/Error.h>
#include <diffquant/design/ResolveDesign.h>
#include <diffquant/io/Input.h>
#include <diffquant/prepare/Prepare.h>

namespace DiffQuant::Testing
{
  struct DesignedInput
  {
    Measurements measurements;
    Design design;
  };

  /// Through the real readers. Without a design's path, the input's own design applies.
  DesignedInput loadInput(const std::string& input, const std::string& design = "", const DesignOptions& options = {},
                          const ReadOptions& reading = {});

  /// The input and the samples.tsv beside it, from ../shared/data, prepared as the tools do.
  Study loadSharedStudy(const std::string& input, const PrepareOptions& prepare = {.grouping = Grouping::Listed},
                        const DesignOptions& options = {});

  Study prepareSimulation(const Simulation& simulation, const PrepareOptions& prepare = {}, const DesignOptions& options = {});

  /// A file with this content, in a folder that is deleted when the tests end.
  std::string temporaryFile(const std::string& name, std::string_view content);

  /// The message of the Error that `action` throws; "no error" if it throws none.
  std::string errorOf(const std::function<void()>& action);

  /// All messages of the log, one per line.
  std::string transcript(const RunLog& log);
}
