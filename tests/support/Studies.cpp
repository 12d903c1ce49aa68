#include <support/Reference.h>
#include <support/Studies.h>

#include <diffquant/io/DesignFile.h>
#include <diffquant/prepare/JudgeNumbers.h>
#include <diffquant/run/Loading.h>

#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace DiffQuant::Testing
{
  namespace fs = std::filesystem;

  DesignedInput loadInput(const std::string& input, const std::string& design, const DesignOptions& options, const ReadOptions& reading)
  {
    RunLog log;
    const Reader reader = [&](const ReadOptions& settled, RunLog& to) { return readInput(input, settled, to); };
    LoadedInput read =
        DiffQuant::loadInput(reader, design.empty() ? std::nullopt : std::optional(readDesignFile(design, log)), reading, options, log);
    Design resolved = resolveDesign(read.table.value(), read.measurements, options, log);
    judgeNumbers(read.measurements, resolved, log);
    return {std::move(read.measurements), std::move(resolved)};
  }

  Study loadSharedStudy(const std::string& input, const PrepareOptions& prepare, const DesignOptions& options)
  {
    RunLog log;
    const fs::path path = sharedPath("data/" + input);
    DesignedInput loaded = loadInput(path, path.parent_path() / "samples.tsv", options);
    return prepareStudy(std::move(loaded.measurements), loaded.design, prepare, log);
  }

  Study prepareSimulation(const Simulation& simulation, const PrepareOptions& prepare, const DesignOptions& options)
  {
    RunLog log;
    return prepareStudy(simulation.measurements, resolveDesign(simulation.table, simulation.measurements, options, log), prepare, log);
  }

  std::string temporaryFile(const std::string& name, std::string_view content)
  {
    struct Folder
    {
      fs::path path = fs::temp_directory_path() / ("diffquant-test-" + std::to_string(getpid()));
      ~Folder()
      {
        std::error_code ignored;
        fs::remove_all(path, ignored);
      }
    };
    static const Folder folder;
    fs::create_directories(folder.path);
    std::ofstream(folder.path / name, std::ios::binary) << content;
    return folder.path / name;
  }

  std::string errorOf(const std::function<void()>& action)
  {
    try
    {
      action();
      return "no error";
    }
    catch (const Error& error)
    {
      return error.what();
    }
  }

  std::string transcript(const RunLog& log)
  {
    std::string text;
    for (const RunLog::Message& message : log.messages()) text += message.text + '\n';
    return text;
  }
}
