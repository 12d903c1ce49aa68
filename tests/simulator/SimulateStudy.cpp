// simulate_study FOLDER [name=value ...] writes a simulated study, its design and its truth.

#include <simulator/StudyFiles.h>

#include <diffquant/base/Text.h>

#include <filesystem>
#include <iostream>
#include <map>

using namespace DiffQuant;
using namespace DiffQuant::Testing;

namespace
{
  using Options = SimulationOptions;
  using Writer = void (*)(const Simulation&, OutputFile&);

  const std::map<std::string, int Options::*> counts{{"seed", &Options::seed},
                                                     {"proteins", &Options::proteins},
                                                     {"conditions", &Options::conditions},
                                                     {"replicates", &Options::replicates},
                                                     {"injections", &Options::injections},
                                                     {"batches", &Options::batches},
                                                     {"plexes", &Options::plexes},
                                                     {"references", &Options::references},
                                                     {"on_off", &Options::on_off},
                                                     {"contaminants", &Options::contaminants}};
  const std::map<std::string, bool Options::*> switches{{"run_order", &Options::run_order}, {"readable", &Options::readable}};
  const std::map<std::string, double Options::*> amounts{{"peptides", &Options::peptides},
                                                         {"changed", &Options::changed},
                                                         {"change", &Options::change},
                                                         {"biological_sd", &Options::biological_sd},
                                                         {"noise_sd", &Options::noise_sd},
                                                         {"loading_sd", &Options::loading_sd},
                                                         {"missing_share", &Options::missing_share},
                                                         {"shared", &Options::shared},
                                                         {"batch_sd", &Options::batch_sd},
                                                         {"detection_limit", &Options::detection_limit}};
  const std::map<std::string, Writer> writers{
      {"design.tsv", writeSampleTable},       {"truth.tsv", writeTruth},          {"sets.gmt", writeSets},
      {"peptides.tsv", writePeptideTable},    {"msstats.csv", writeMsstatsTable}, {"study.consensusXML", writeConsensusXml},
      {"peptides.txt", writeMaxQuantPeptides}};

  void run(const std::vector<std::string>& arguments)
  {
    Options options;
    std::vector<std::string> files{"study.consensusXML", "peptides.tsv"};
    for (std::size_t i = 1; i < arguments.size(); ++i)
    {
      const std::vector<std::string> parts = split(arguments[i], '=');
      if (parts.at(0) == "files") files = split(parts.at(1), ',');
      else if (counts.contains(parts[0])) options.*counts.at(parts[0]) = std::stoi(parts.at(1));
      else if (switches.contains(parts[0])) options.*switches.at(parts[0]) = std::stoi(parts.at(1)) != 0;
      else options.*amounts.at(parts[0]) = std::stod(parts.at(1));
    }
    const std::filesystem::path folder = arguments.at(0);
    if (arguments.at(0).starts_with('-')) throw std::invalid_argument("the folder comes first");
    std::filesystem::create_directories(folder);
    const Simulation study = simulate(options);
    files.insert(files.end(), {"design.tsv", "truth.tsv"});
    for (const std::string& name : files)
    {
      OutputFile out(folder / name);
      writers.at(name)(study, out);
      out.commit();
    }
  }
}

int main(int argc, char** argv)
{
  try
  {
    run({argv + 1, argv + argc});
    return 0;
  }
  catch (const std::exception& error)
  {
    std::cerr
        << "simulate_study: " << error.what()
        << "\nUsage: simulate_study FOLDER [files=study.consensusXML,peptides.tsv,peptides.txt,msstats.csv,sets.gmt] [name=value ...]\n"
        << "The names are those of SimulationOptions in tests/simulator/Simulator.h.\n";
    return 1;
  }
}
