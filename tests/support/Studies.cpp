#include <support/Reference.h>
#include <support/Studies.h>

#include <diffquant/design/DesignEntries.h>
#include <diffquant/io/DesignFile.h>

#include <unistd.h>

#include <filesystem>
#include <fstream>

namespace DiffQuant::Testing
{
  namespace fs = std::filesystem;

  DesignedInput loadInput(const std::string& input, const std::string& design, const DesignOptions& options, ReadOptions reading)
  {
    RunLog log;
    const DesignTable given = design.empty() ? DesignTable() : readDesignFile(design);
    reading.run_of_column = runOfColumn(given);
    Input read = readInput(input, reading, log);
    Design resolved = resolveDesign(design.empty() ? read.design.value() : given, read.measurements, options, log);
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
