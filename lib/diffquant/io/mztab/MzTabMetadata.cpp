#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/mztab/MzTabMetadata.h>

#include <algorithm>
#include <array>

namespace DiffQuant
{
  namespace
  {
    constexpr std::string_view note_prefix = "DiffQuant ";

    /// The position of a key in the order of the specification's section 6.2.
    int rankOf(std::string_view key)
    {
      constexpr std::array<std::string_view, 25> order{"mzTab",
                                                       "title",
                                                       "description",
                                                       "sample_processing",
                                                       "instrument",
                                                       "software",
                                                       "protein_search",
                                                       "peptide_search",
                                                       "psm_search",
                                                       "smallmolecule_search",
                                                       "false_discovery",
                                                       "publication",
                                                       "contact",
                                                       "uri",
                                                       "fixed_mod",
                                                       "variable_mod",
                                                       "quantification_method",
                                                       "protein-",
                                                       "peptide-",
                                                       "small_molecule-",
                                                       "ms_run",
                                                       "custom",
                                                       "sample",
                                                       "assay",
                                                       "study_variable"};
      return static_cast<int>(std::ranges::find_if(order, [&](std::string_view start) { return key.starts_with(start); }) - order.begin());
    }
  }

  void MzTabMetadata::read(std::string_view key, std::string_view value)
  {
    const MzTabParameter parameter = indexIn(key, "custom") > 0 ? parseParameter(value) : MzTabParameter();
    if (parameter.name.starts_with(note_prefix)) notes_[parameter.name.substr(note_prefix.size())].push_back(decodeFields(parameter.value));
    else lines_.emplace_back(key, value);
  }

  void MzTabMetadata::add(const std::string& key, const std::string& value)
  {
    const auto before =
        std::find_if(lines_.rbegin(), lines_.rend(), [rank = rankOf(key)](const auto& line) { return rankOf(line.first) <= rank; });
    const auto same = std::find_if(before, lines_.rend(), [rank = rankOf(key)](const auto& line) { return rankOf(line.first) == rank; });
    lines_.emplace((same != lines_.rend() ? same : before).base(), key, value);
  }

  void MzTabMetadata::removeKeys(std::string_view prefix)
  {
    std::erase_if(lines_, [&](const auto& line) { return line.first.starts_with(prefix); });
  }

  std::string MzTabMetadata::value(std::string_view key) const
  {
    const auto line = std::ranges::find_if(lines_, [&](const auto& each) { return each.first == key; });
    return line == lines_.end() ? "" : line->second;
  }

  std::map<int, std::string> MzTabMetadata::indexed(std::string_view prefix, std::string_view suffix) const
  {
    std::map<int, std::string> values;
    for (const auto& [key, value] : lines_)
      if (const int index = indexIn(key, prefix, suffix); index > 0) values[index] = value;
    return values;
  }

  std::vector<int> MzTabMetadata::references(const std::string& value, std::string_view prefix)
  {
    std::vector<int> indices;
    for (const std::string& part : split(value, ','))
      if (const int index = indexIn(part, prefix); index > 0) indices.push_back(index);
    return indices;
  }

  std::vector<MzTabMetadata::Fields> MzTabMetadata::notes(const std::string& topic, std::size_t least_fields) const
  {
    const auto found = notes_.find(topic);
    if (found == notes_.end()) return {};
    if (std::ranges::any_of(found->second, [&](const Fields& fields) { return fields.size() < least_fields; }))
      throw Error(Fault::FileCorrupt, "{}: a metadata line 'DiffQuant {}' is incomplete. Run the tool that wrote the file again.", source,
                  topic);
    return found->second;
  }

  void MzTabMetadata::appendToNote(const std::string& topic, const Fields& fields)
  {
    std::vector<Fields>& lines = notes_[topic];
    if (lines.empty() || lines.back().size() >= 150) lines.emplace_back();
    lines.back().insert(lines.back().end(), fields.begin(), fields.end());
  }

  std::optional<DesignTable> MzTabMetadata::storedDesign() const
  {
    const std::vector<Fields> columns = notes("design columns");
    if (columns.empty()) return std::nullopt;
    DesignTable table{source, columns.front(), notes("design row", columns.front().size())};
    for (Fields& row : table.rows) row.resize(table.columns.size());
    for (const Fields& fields : notes("design condition")) table.condition_columns = fields;
    for (const Fields& fields : notes("design reference")) table.reference = fields.front();
    for (const Fields& fields : notes("design subjects")) table.subjects = fields.front();
    for (const Fields& fields : notes("design dropped")) table.dropped = fields;
    for (const Fields& fields : notes("design slopes")) table.slopes = fields;
    for (const Fields& fields : notes("design sample column")) table.sample_column = fields.front();
    for (const Fields& fields : notes("design selection")) table.selection = fields;
    table.slopes_by_condition = !notes("design slope by condition").empty();
    table.ratios = !notes("design ratios").empty();
    return table;
  }

  void MzTabMetadata::storeDesign(const DesignTable& table)
  {
    const auto unlessEmpty = [](const Fields& fields) {
      return fields.empty() || fields.front().empty() ? std::vector<Fields>() : std::vector<Fields>{fields};
    };
    setNotes("design columns", {table.columns});
    setNotes("design row", table.rows);
    setNotes("design condition", unlessEmpty(table.condition_columns));
    setNotes("design reference", unlessEmpty({table.reference}));
    setNotes("design subjects", unlessEmpty({table.subjects}));
    setNotes("design dropped", unlessEmpty(table.dropped));
    setNotes("design slopes", unlessEmpty(table.slopes));
    setNotes("design sample column", unlessEmpty({table.sample_column}));
    setNotes("design selection", unlessEmpty(table.selection));
    setNotes("design slope by condition", unlessEmpty({table.slopes_by_condition ? "true" : ""}));
    // An earlier release would test other samples, or another model.
    if (!table.sample_column.empty() || !table.selection.empty() || table.slopes_by_condition) requireVersion(4);
    setNotes("design ratios", unlessEmpty({table.ratios ? "true" : ""}));
  }

  bool MzTabMetadata::abundancesAreNormalised() const
  {
    if (const std::vector<Fields> stated = notes("levels"); !stated.empty()) return stated.front().front() == "normalised";
    // The first release has no such note. Its abundances are those of the first tool, whose settings are there.
    const std::map<int, std::string> settings = indexed("software[1]-setting");
    return std::ranges::none_of(settings, [](const auto& setting) { return setting.second == "normalization = none"; });
  }

  void MzTabMetadata::requireVersion(int version)
  {
    const std::vector<Fields> stated = notes("format");
    if (stated.empty() || parseDecimal(stated.front().front()) < version) setNotes("format", {{std::to_string(version)}});
  }

  void MzTabMetadata::checkVersion() const
  {
    for (const auto& [key, value] : lines_)
      if (key == "mzTab-version" && value.starts_with('2'))
        throw Error(Fault::FileCorrupt,
                    "{} is mzTab-M ({}), which is for metabolites. DiffQuant reads the mzTab 1.0 of peptides and proteins.", source, value);
    for (const Fields& fields : notes("format"))
      if (parseDecimal(fields.front()).value_or(mztab_notes_version + 1) > mztab_notes_version)
        throw Error(Fault::FileCorrupt, "{} was written by a later DiffQuant (format {}; this one reads {}). Update DiffQuant.", source,
                    fields.front(), mztab_notes_version);
  }

  std::string MzTabMetadata::text() const
  {
    MzTabMetadata whole = *this;
    const std::map<int, std::string> others = indexed("custom");
    int index = others.empty() ? 0 : others.rbegin()->first;
    std::vector<std::pair<std::string, std::string>> custom;
    for (const auto& [topic, lines] : notes_)
      for (const Fields& fields : lines)
        custom.emplace_back(fmt::format("custom[{}]", ++index), fmt::format("[, , {}{}, {}]", note_prefix, topic, encodeFields(fields)));
    whole.add("custom", ""); // marks the place
    whole.lines_.insert(whole.lines_.erase(std::ranges::find(whole.lines_, std::pair<std::string, std::string>("custom", ""))),
                        custom.begin(), custom.end());
    std::string text;
    for (const auto& [key, value] : whole.lines_) text += joinCells(std::array<std::string_view, 3>{"MTD", key, value});
    return text;
  }
}
