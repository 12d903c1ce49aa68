#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/mztab/MzTabAssays.h>
#include <diffquant/model/Channels.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    using Fields = MzTabMetadata::Fields;

    /// Notes: "assay defect" is ASSAY|MESSAGE; "input" is KIND|NAMES|GROUPING; "assay" is BLOCK|NAME|CHANNEL|CHANNEL NUMBER|ALIAS..., one
    /// per assay.
    AssayColumns restoreAssays(const MzTabMetadata& metadata, MeasurementsBuilder& builder)
    {
      Measurements& data = builder.data;
      const Fields input = metadata.notes("input", 3).front();
      data.isobaric = input[0] == "isobaric";
      data.named_by_sequence = input[1] == "sequences";
      data.usual_grouping = input[2] == "listed" ? Grouping::Listed : input[2] == "stated" ? Grouping::Stated : Grouping::Unique;
      for (const Fields& groups : metadata.notes("protein groups"))
        for (const std::string& group : groups)
        {
          const int list = data.catalog.addParents(group);
          data.stated_groups.push_back(data.catalog.parents[list]);
        }
      AssayColumns assays;
      for (const Fields& fields : metadata.notes("assay", 4))
      {
        const int block = builder.blockNamed(data.isobaric ? fields[0] : "");
        const InputColumn column{fields[1], {fields.begin() + 4, fields.end()}, fields[2], parseChannelNumber(fields[3]).value_or(0)};
        assays.emplace(length(assays) + 1, ColumnRef{block, builder.addColumn(block, column)});
      }
      for (const Fields& fields : metadata.notes("assay defect", 2))
        if (const auto assay = assays.find(indexIn(fields[0], "assay")); assay != assays.end())
          data.blocks[assay->second.block].columns[assay->second.column].defect = fields[1];
      return assays;
    }

    std::string channelOf(const std::string& reagent, int position)
    {
      const MzTabParameter parameter = parseParameter(reagent);
      return parseReporter(parameter.value) ? parameter.value : parseReporter(parameter.name) ? parameter.name : std::to_string(position);
    }

    /// A file name as the URL that mzTab asks for.
    std::string locationOf(std::string name)
    {
      if (name.find("://") != std::string::npos) return textCell(name);
      std::ranges::replace(name, '\\', '/');
      std::string url = name.starts_with('/') ? "file://" : "file:///";
      for (const char c : name)
        url += std::string_view("/._-:+").find(c) != std::string_view::npos || (c > 0 && std::isalnum(c) != 0)
                   ? std::string(1, c)
                   : fmt::format("%{:02X}", static_cast<unsigned char>(c));
      return url;
    }

    /// A message that begins with the path, as the same file gives it in any folder.
    std::string withoutFolderOf(const std::string& path, const std::string& message)
    {
      return message.starts_with(path) ? message.substr(path.rfind('/') + 1) : message;
    }

    void writeStudyVariables(const Design& design, const std::vector<int>& first_assays, MzTabMetadata& metadata)
    {
      for (int c = 0; c < length(design.conditions); ++c)
      {
        std::set<int> assays;
        for (const int s : design.samplesOf(c))
          for (const ColumnRef& source : design.samples[s].sources) assays.insert(first_assays[source.block] + source.column);
        std::vector<std::string> references;
        references.reserve(assays.size());
        for (const int assay : assays) references.push_back(fmt::format("assay[{}]", assay));
        metadata.add(fmt::format("study_variable[{}]-assay_refs", c + 1), join(references, ","));
        metadata.add(fmt::format("study_variable[{}]-description", c + 1), design.conditions[c]);
      }
    }
  }

  AssayColumns readAssays(const MzTabMetadata& metadata, MeasurementsBuilder& builder)
  {
    if (!metadata.notes("input").empty()) return restoreAssays(metadata, builder);
    std::map<int, std::string> locations = metadata.indexed("ms_run", "-location");
    std::map<int, std::string> reagents = metadata.indexed("assay", "-quantification_reagent");
    const std::map<int, std::string> runs = metadata.indexed("assay", "-ms_run_ref");
    std::set<std::string> distinct;
    for (const auto& [assay, references] : runs) distinct.insert(references);
    builder.data.isobaric = distinct.size() < runs.size();
    AssayColumns assays;
    for (const auto& [assay, references] : runs)
    {
      std::vector<std::string> files; // several if fractions were already joined
      for (const int run : MzTabMetadata::references(references, "ms_run"))
        files.push_back(isMissingCell(locations[run]) ? fmt::format("ms_run[{}]", run) : decodeFields(locations[run]).front());
      if (files.empty())
        throw Error(Fault::FileCorrupt, "{}: assay[{}]-ms_run_ref names no ms_run. Export the file again.", metadata.source, assay);
      const int block = builder.blockNamed(builder.data.isobaric ? references : "");
      const std::string channel = builder.data.isobaric ? channelOf(reagents[assay], length(builder.data.blocks[block].columns) + 1) : "";
      assays[assay] = {block, builder.addColumn(block, {files.front(), {files.begin() + 1, files.end()}, channel})};
    }
    for (InputBlock& block : builder.data.blocks) numberChannels(block.columns);
    return assays;
  }

  std::optional<DesignTable> designOfStudyVariables(const MzTabMetadata& metadata, const AssayColumns& assays,
                                                    const Measurements& measurements)
  {
    std::map<int, std::string> names = metadata.indexed("study_variable", "-description");
    DesignTable table{metadata.source, {"run", "channel", "condition"}};
    bool replicated = false;
    for (const auto& [variable, references] : metadata.indexed("study_variable", "-assay_refs"))
    {
      if (isMissingCell(names[variable]) || names[variable] == "no description given") return std::nullopt;
      const std::vector<int> members = MzTabMetadata::references(references, "assay");
      replicated = replicated || members.size() > 1;
      for (const int assay : members)
      {
        if (!assays.contains(assay)) return std::nullopt;
        const InputColumn& column = measurements.blocks[assays.at(assay).block].columns[assays.at(assay).column];
        table.rows.push_back({column.name, column.channel, names[variable]});
      }
    }
    return replicated ? std::optional(table) : std::nullopt;
  }

  void writeAssays(const Measurements& measurements, const Design& design, MzTabMetadata& metadata)
  {
    const Grouping grouping = measurements.usual_grouping;
    metadata.setNotes("input", {{measurements.isobaric ? "isobaric" : "label-free", measurements.named_by_sequence ? "sequences" : "labels",
                                 grouping == Grouping::Listed   ? "listed"
                                 : grouping == Grouping::Stated ? "stated"
                                                                : "unique"}});
    for (const std::vector<int>& group : measurements.stated_groups)
      metadata.appendToNote("protein groups", {measurements.catalog.joinAccessions(group)});

    std::vector<Fields> notes;
    std::vector<Fields> defects;
    std::vector<int> first_assays;
    std::vector<int> runs;
    for (const InputBlock& block : measurements.blocks)
    {
      first_assays.push_back(length(notes) + 1);
      for (const InputColumn& column : block.columns)
      {
        const bool new_run = !measurements.isobaric || &column == block.columns.data();
        runs.push_back((runs.empty() ? 0 : runs.back()) + (new_run ? 1 : 0));
        if (new_run) metadata.add(fmt::format("ms_run[{}]-location", runs.back()), locationOf(column.name));
        notes.push_back({std::to_string(first_assays.size()), column.name, column.channel, std::to_string(column.channel_number)});
        notes.back().insert(notes.back().end(), column.aliases.begin(), column.aliases.end());
        if (!column.defect.empty())
          defects.push_back({fmt::format("assay[{}]", notes.size()), withoutFolderOf(measurements.source, column.defect)});
      }
    }
    for (int a = 0; a < length(notes); ++a)
    {
      const std::string channel = encodeFields({notes[a][2].empty() ? notes[a][1] : notes[a][2]});
      metadata.add(fmt::format("assay[{}]-quantification_reagent", a + 1),
                   measurements.isobaric ? "[, , isobaric channel, " + channel + "]" : "[MS, MS:1002038, unlabeled sample, ]");
      metadata.add(fmt::format("assay[{}]-ms_run_ref", a + 1), fmt::format("ms_run[{}]", runs[a]));
    }
    metadata.setNotes("assay", std::move(notes));
    metadata.setNotes("assay defect", std::move(defects));
    writeStudyVariables(design, first_assays, metadata);
  }
}
