#include <diffquant/base/Ascii.h>
#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/mztab/MzTabAssays.h>
#include <diffquant/io/text/Encoding.h>
#include <diffquant/model/Channels.h>
#include <diffquant/model/Labels.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    using Fields = MzTabMetadata::Fields;

    /// The note "assays averaged" is ASSAY|ASSAY|..., by their numbers; one line for each mean.
    void restoreMeans(const MzTabMetadata& metadata, const AssayColumns& assays, Measurements& data)
    {
      const std::vector<Fields> means = metadata.notes("assays averaged", 2);
      data.means_recorded = !means.empty();
      for (int m = 0; m < length(means); ++m)
        for (const std::string& field : means[m])
        {
          const auto assay = assays.find(indexIn("assay[" + field + ']', "assay"));
          if (assay == assays.end())
            throw Error(Fault::FileCorrupt,
                        "{}: the metadata 'DiffQuant assays averaged' name no assay. Run the tool that wrote the file again.",
                        metadata.source);
          data.blocks[assay->second.block].columns[assay->second.column].mean = m;
        }
    }

    /// Notes: "assay defect" is ASSAY|MESSAGE; "input" is KIND|NAMES|GROUPING, then any STANDARD; "assay" is BLOCK|NAME|CHANNEL|CHANNEL
    /// NUMBER|ALIAS..., one per assay.
    AssayColumns restoreAssays(const MzTabMetadata& metadata, MeasurementsBuilder& builder)
    {
      Measurements& data = builder.data;
      const Fields input = metadata.notes("input", 3).front();
      if (input[0] == "isobaric") data.kind.labels = LabelKind::Isobaric;
      if (input[0] == "labelled") data.kind.labels = LabelKind::Ms1;
      if (data.kind.hasMs1Labels() && input.size() > 3) data.standard = input[3];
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
        const int block = builder.blockNamed(data.kind.isIsobaric() ? fields[0] : "");
        const InputColumn column{fields[1], {fields.begin() + 4, fields.end()}, fields[2], parseChannelNumber(fields[3]).value_or(0)};
        assays.emplace(length(assays) + 1, ColumnRef{block, builder.addColumn(block, column)});
      }
      for (const Fields& fields : metadata.notes("assay defect", 2))
        if (const auto assay = assays.find(indexIn(fields[0], "assay")); assay != assays.end())
          data.blocks[assay->second.block].columns[assay->second.column].defect = fields[1];
      restoreMeans(metadata, assays, data);
      return assays;
    }

    /// `position` counts the assays of a run from 1.
    std::string reporterOf(const MzTabParameter& reagent, int position)
    {
      return parseReporter(reagent.value) ? reagent.value : parseReporter(reagent.name) ? reagent.name : std::to_string(position);
    }

    std::string labelOf(const MzTabParameter& reagent, int position)
    {
      if (!reagent.value.empty()) return reagent.value;
      return massOfLabel(reagent.name).weight ? reagent.name : std::to_string(position);
    }

    /// Several assays of one run are its channels.
    void judgeKind(const MzTabMetadata& metadata, Measurements& data)
    {
      std::map<std::string, int> assays;
      int channels = 1;
      for (const auto& [assay, references] : metadata.indexed("assay", "-ms_run_ref")) channels = std::max(channels, ++assays[references]);
      std::set<std::string> descriptions;
      for (const auto& [assay, cell] : metadata.indexed("assay", "-quantification_reagent"))
        descriptions.insert({parseParameter(cell).name, parseParameter(cell).value});
      if (areMs1Labels({descriptions.begin(), descriptions.end()}, channels)) data.kind.labels = LabelKind::Ms1;
      else if (channels > 1) data.kind.labels = LabelKind::Isobaric;
    }

    /// Several if fractions were already joined.
    std::vector<std::string> listFiles(const std::string& references, std::map<int, std::string>& locations)
    {
      std::vector<std::string> files;
      for (const int run : MzTabMetadata::references(references, "ms_run"))
        files.push_back(isMissingCell(locations[run]) ? fmt::format("ms_run[{}]", run) : undoLatin1(decodeFields(locations[run]).front()));
      return files;
    }

    std::string describeReagent(const Measurements& measurements, const InputColumn& column)
    {
      if (!measurements.kind.hasChannels()) return "[MS, MS:1002038, unlabeled sample, ]";
      return fmt::format("[, , {}, {}]", measurements.kind.isIsobaric() ? "isobaric channel" : "MS1 label",
                         encodeFields({column.channel.empty() ? column.name : column.channel}));
    }

    Fields describeInput(const Measurements& measurements)
    {
      const Grouping grouping = measurements.usual_grouping;
      Fields fields{measurements.kind.isIsobaric()     ? "isobaric"
                    : measurements.kind.hasMs1Labels() ? "labelled"
                                                       : "label-free",
                    measurements.named_by_sequence ? "sequences" : "labels",
                    grouping == Grouping::Listed   ? "listed"
                    : grouping == Grouping::Stated ? "stated"
                                                   : "unique"};
      if (!measurements.standard.empty()) fields.push_back(measurements.standard);
      return fields;
    }

    /// A file name as the URL that mzTab asks for.
    std::string locationOf(std::string name)
    {
      if (name.find("://") != std::string::npos) return plainCell(name);
      std::ranges::replace(name, '\\', '/');
      std::string url = name.starts_with('/') ? "file://" : "file:///";
      for (const char c : name)
        url += std::string_view("/._-:+").find(c) != std::string_view::npos || isLetterOrDigit(c)
                   ? std::string(1, c)
                   : fmt::format("%{:02X}", static_cast<unsigned char>(c));
      return url;
    }

    /// A message that begins with the path, as the same file gives it in any folder.
    std::string withoutFolderOf(const std::string& path, const std::string& message)
    {
      return message.starts_with(path) ? message.substr(path.rfind('/') + 1) : message;
    }

    /// The number of each block's first assay.
    std::vector<int> numberAssays(const Measurements& measurements)
    {
      std::vector<int> firsts{1};
      for (const InputBlock& block : measurements.blocks) firsts.push_back(firsts.back() + length(block.columns));
      return firsts;
    }

    bool hasRepeatedFraction(const Sample& sample)
    {
      std::set<int> fractions;
      return !std::ranges::all_of(sample.sources, [&](const ColumnRef& source) { return fractions.insert(source.fraction).second; });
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
    Measurements& data = builder.data;
    judgeKind(metadata, data);
    std::map<std::string, int> positions;
    AssayColumns assays;
    for (const auto& [assay, references] : metadata.indexed("assay", "-ms_run_ref"))
    {
      const std::vector<std::string> files = listFiles(references, locations);
      if (files.empty())
        throw Error(Fault::FileCorrupt, "{}: assay[{}]-ms_run_ref names no ms_run. Export the file again.", metadata.source, assay);
      InputColumn column{files.front(), {files.begin() + 1, files.end()}};
      const int position = ++positions[references];
      if (data.kind.hasChannels())
        column.channel = (data.kind.isIsobaric() ? reporterOf : labelOf)(parseParameter(reagents[assay]), position);
      if (data.kind.hasMs1Labels()) column.channel_number = position;
      const int block = builder.blockNamed(data.kind.isIsobaric() ? references : "");
      assays[assay] = {block, builder.addColumn(block, std::move(column))};
    }
    if (data.kind.isIsobaric())
      for (InputBlock& block : data.blocks) numberChannels(block.columns);
    return assays;
  }

  std::map<int, int> numberFractions(const MzTabMetadata& metadata)
  {
    std::map<int, int> fractions;
    bool several = false;
    for (const auto& [assay, references] : metadata.indexed("assay", "-ms_run_ref"))
    {
      const std::vector<int> runs = MzTabMetadata::references(references, "ms_run");
      for (int place = 0; place < length(runs); ++place) fractions[runs[place]] = place;
      several = several || runs.size() > 1;
    }
    return several ? fractions : std::map<int, int>();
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
    metadata.setNotes("input", {describeInput(measurements)});
    for (const std::vector<int>& group : measurements.stated_groups)
      metadata.appendToNote("protein groups", {measurements.catalog.joinAccessions(group)});

    std::vector<Fields> notes;
    std::vector<Fields> defects;
    int block_number = 0;
    std::vector<int> runs;
    std::vector<std::string> reagents;
    NameTable files;
    for (const InputBlock& block : measurements.blocks)
    {
      ++block_number;
      for (const InputColumn& column : block.columns)
      {
        const int known = files.size();
        const int number = measurements.kind.isIsobaric() ? block_number : length(notes);
        runs.push_back(1 + files.intern(measurements.kind.hasMs1Labels() ? column.name : std::to_string(number)));
        if (runs.back() > known) metadata.add(fmt::format("ms_run[{}]-location", runs.back()), locationOf(column.name));
        reagents.push_back(describeReagent(measurements, column));
        notes.push_back({std::to_string(block_number), column.name, column.channel, std::to_string(column.channel_number)});
        notes.back().insert(notes.back().end(), column.aliases.begin(), column.aliases.end());
        if (!column.defect.empty())
          defects.push_back({fmt::format("assay[{}]", notes.size()), withoutFolderOf(measurements.source, column.defect)});
      }
    }
    for (int a = 0; a < length(notes); ++a)
    {
      metadata.add(fmt::format("assay[{}]-quantification_reagent", a + 1), reagents[a]);
      metadata.add(fmt::format("assay[{}]-ms_run_ref", a + 1), fmt::format("ms_run[{}]", runs[a]));
    }
    metadata.setNotes("assay", std::move(notes));
    metadata.setNotes("assay defect", std::move(defects));
    writeStudyVariables(design, numberAssays(measurements), metadata);
  }

  void noteAveragedAssays(const Measurements& measurements, const Design& design, MzTabMetadata& metadata)
  {
    const std::vector<int> first_assays = numberAssays(measurements);
    std::vector<Fields> means;
    for (const Sample& sample : design.samples)
    {
      if (!hasRepeatedFraction(sample)) continue;
      Fields& assays = means.emplace_back();
      for (const ColumnRef& source : sample.sources) assays.push_back(std::to_string(first_assays[source.block] + source.column));
    }
    if (!means.empty()) metadata.requireVersion(3); // an earlier release would take the mean for the first replicate
    metadata.setNotes("assays averaged", std::move(means));
  }
}
