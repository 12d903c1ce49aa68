#pragma once
// The stored results of MSstatsTMT 2.13.1, stage by stage.

#include <diffquant/base/Text.h>
#include <diffquant/model/Design.h>

#include <support/Reference.h>

#include <filesystem>
#include <map>
#include <set>

namespace DiffQuant::Testing
{
  struct TmtCase
  {
    std::string name;
    std::map<std::string, std::string> arguments;

    [[nodiscard]] std::string argument(const std::string& key, const std::string& otherwise = "") const
    {
      return arguments.contains(key) ? arguments.at(key) : otherwise;
    }

    [[nodiscard]] std::string path(const std::string& stage) const { return sharedPath("reference/tmt/" + name + "/" + stage + ".tsv.gz"); }
    [[nodiscard]] bool has(const std::string& stage) const { return std::filesystem::exists(path(stage)); }
    [[nodiscard]] ReferenceTable table(const std::string& stage) const { return ReferenceTable(path(stage)); }

    /// Samples are named "run channel", and conditions are in sorted order.
    [[nodiscard]] Design design() const
    {
      const ReferenceTable channels = table("channels");
      std::set<std::string> conditions;
      for (int i = 0; i < channels.rows(); ++i) conditions.insert(channels.text(i, "Condition"));
      conditions.erase("Norm");
      conditions.erase("Empty");
      Design design{.conditions = {conditions.begin(), conditions.end()}};
      for (int i = 0; i < channels.rows(); ++i)
      {
        const auto cell = [&](const char* column) { return channels.text(i, column); };
        Sample sample{.name = cell("Run") + " " + cell("Channel"),
                      .condition = findName(design.conditions, cell("Condition")),
                      .subject = cell("BioReplicate"),
                      .plex = cell("Mixture"),
                      .technical_replicate = cell("TechRepMixture"),
                      .run = cell("Run"),
                      .channel = cell("Channel")};
        if (sample.condition < 0) sample.role = cell("Condition") == "Norm" ? Sample::Role::Reference : Sample::Role::Empty;
        design.samples.push_back(sample);
      }
      return design;
    }

    /// The stored summaries: for each protein, one per sample of design().
    [[nodiscard]] std::map<std::string, std::vector<double>> abundances() const
    {
      std::map<std::string, int> samples;
      for (const Sample& sample : design().samples) samples.emplace(sample.name, length(samples));
      const ReferenceTable proteins = table("proteins");
      std::map<std::string, std::vector<double>> abundances;
      for (int i = 0; i < proteins.rows(); ++i)
      {
        std::vector<double>& row = abundances.try_emplace(proteins.text(i, "Protein"), samples.size(), missing).first->second;
        if (const double abundance = proteins.number(i, "Abundance"); !isMissing(abundance))
          row[samples.at(proteins.text(i, "Run") + " " + proteins.text(i, "Channel"))] = abundance;
      }
      return abundances;
    }
  };

  /// The cases that have the stage.
  inline std::vector<TmtCase> tmtCases(const std::string& stage)
  {
    const ReferenceTable list(sharedPath("reference/tmt/cases.tsv"));
    std::vector<TmtCase> cases;
    for (int i = 0; i < list.rows(); ++i)
    {
      TmtCase found{list.text(i, "case"), {}};
      const std::vector<std::string> words = split(list.text(i, "arguments"), ' ');
      for (int w = 0; w + 1 < length(words); w += 2) found.arguments[words[w].substr(2)] = words[w + 1];
      if (found.has(stage)) cases.push_back(found);
    }
    return cases;
  }

  /// Whether a simulated protein (21 for P00021) is in the list of its case.
  inline bool isListed(const std::map<std::string, std::set<int>>& lists, const TmtCase& study, const std::string& protein)
  {
    return lists.contains(study.name) && lists.at(study.name).contains(std::stoi(protein.substr(1)));
  }
}
