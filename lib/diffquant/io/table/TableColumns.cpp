#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/TableColumns.h>
#include <diffquant/io/text/Cells.h>
#include <diffquant/model/Labels.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    /// Where any column may be a sample, this matters only if the design uses it.
    std::string describeRepeat(const TableRows& table, const IntensityColumn& intensity)
    {
      return fmt::format("{} has two columns for '{}'. Delete or rename one.", table.place(), table.header()[intensity.column]);
    }

    bool isHeavy(const std::string& channel)
    {
      return massOfLabel(channel).weight == LabelMass::Weight::Heavy;
    }
  }

  TableColumns::TableColumns(const TableLayout& layout, const TableRows& table, MeasurementsBuilder& builder)
      : layout_(layout), table_(table), builder_(builder)
  {
    const TableFormat& format = *layout.format;
    const HeaderIndex index(table.header());
    run_ = index[format.run];
    channel_ = index[format.channel.empty() ? format.label : format.channel];
    alias_columns_ = index.all(format.run_aliases);
    for (const Header& header : format.design)
      if (index[header] >= 0 && index[format.design.front()] >= 0)
      {
        design_columns_.push_back(index[header]);
        design_names_.emplace_back(header.front());
      }
    if (format.labels != LabelKind::None) builder.data.kind.labels = format.labels;
    else if (!format.channel.empty() || !layout.intensities.front().channel.empty()) builder.data.kind.labels = LabelKind::Isobaric;
    std::map<std::pair<std::string, std::string>, int> uses;
    for (const IntensityColumn& each : layout.intensities)
      if (++uses[{each.run, each.channel}] > 1 && (run_ >= 0 || !format.other_columns))
        throw Error(Fault::FileCorrupt, "{}", describeRepeat(table, each));
    if (run_ >= 0) return;
    places_.emplace_back();
    std::set<std::pair<std::string, std::string>> names;
    for (const IntensityColumn& each : layout.intensities)
    {
      const std::string block = builder.data.kind.isIsobaric() && !each.channel.empty() ? each.run : "";
      InputColumn column{each.run.empty() ? "1" : each.run, each.aliases, each.channel};
      if (each.channel.empty() && table.header()[each.column] != each.run) column.aliases.push_back(table.header()[each.column]);
      if (uses.at({each.run, each.channel}) > 1) column.defect = describeRepeat(table, each);
      if (!names.insert({each.run, each.channel}).second)
        column = {.name = fmt::format("{} (column {})", each.run, each.column + 1), .defect = column.defect};
      places_.front().columns.push_back(addColumn_(block, std::move(column)));
    }
  }

  ColumnRef TableColumns::addColumn_(const std::string& block, InputColumn column)
  {
    const int number = builder_.blockNamed(block);
    return {number, builder_.addColumn(number, std::move(column))};
  }

  std::vector<std::string> TableColumns::aliases_() const
  {
    std::vector<std::string> aliases;
    for (const int column : alias_columns_)
    {
      std::string_view alias = table_.text(column);
      if (const std::size_t at = alias.find(".mzML_"); at != std::string_view::npos)
        alias = alias.substr(0, at + 5); // a spectrum's id follows
      if (!alias.empty()) aliases.emplace_back(alias);
      // Proteome Discoverer numbers the fractions of the sample F1 as F1.1, F1.2, ...
      const std::size_t dot = alias.find('.');
      if (alias.starts_with('F') && dot != std::string_view::npos && isWholeNumber(alias.substr(1, dot - 1)) &&
          isWholeNumber(alias.substr(dot + 1)))
        aliases.emplace_back(alias.substr(0, dot));
    }
    return aliases;
  }

  TableColumns::Place TableColumns::addPlace_(std::string_view run, std::string_view channel)
  {
    if (run.empty() || (!layout_.format->channel.empty() && channel.empty()))
      throw Error(Fault::FileCorrupt, "{}: column '{}' is empty. Fill it in, or delete the row.", table_.place(),
                  table_.header()[run.empty() ? run_ : channel_]);
    Place place{{}, {std::string(run), std::string(channel)}, table_.position()};
    for (const int column : design_columns_) place.cells.emplace_back(table_.text(column));
    for (const IntensityColumn& each : layout_.intensities)
    {
      InputColumn column{place.cells[0], aliases_(), channel_ >= 0 ? place.cells[1] : each.channel};
      // OpenMS numbers its runs, and their files make better names.
      if (!builder_.data.kind.isIsobaric() && isWholeNumber(run) && !column.aliases.empty()) std::swap(column.name, column.aliases.front());
      place.columns.push_back(addColumn_(builder_.data.kind.isIsobaric() ? place.cells[0] : "", std::move(column)));
    }
    return place;
  }

  void TableColumns::checkDesign_(const Place& place) const
  {
    for (std::size_t i = 0; i < design_columns_.size(); ++i)
      if (table_.text(design_columns_[i]) != place.cells[i + 2])
        throw Error(Fault::FileCorrupt,
                    "{}: run '{}' {}has the {} '{}' here and '{}' in line {}. Correct the annotation and export the table again.",
                    table_.place(), place.cells[0], place.cells[1].empty() ? "" : "channel " + place.cells[1] + " ", design_names_[i],
                    table_.text(design_columns_[i]), place.cells[i + 2], place.line);
  }

  const std::vector<ColumnRef>& TableColumns::locate()
  {
    if (run_ < 0) return places_.front().columns;
    const std::string_view channel = channel_ < 0 ? std::string_view() : table_.text(channel_);
    const std::string_view run = table_.text(run_);
    // Rows come in a cycle of runs or channels, so the place that followed last time spares a look-up.
    int id = places_.empty() ? -1 : places_[last_].next;
    if (id < 0 || places_[id].cells[0] != run || places_[id].cells[1] != channel)
      id = keys_.intern(key_.assign(run).append(1, '\t').append(channel));
    if (id == length(places_)) places_.push_back(addPlace_(run, channel));
    places_[std::exchange(last_, id)].next = id;
    checkDesign_(places_[id]);
    return places_[id].columns;
  }

  std::string TableColumns::findStandard() const
  {
    const Measurements& data = builder_.data;
    if (!data.kind.hasMs1Labels() || !layout_.format->heavy_is_standard) return "";
    const std::vector<InputColumn>& columns = data.blocks.front().columns;
    const bool two_channels = std::ranges::count(columns, columns.front().name, &InputColumn::name) == 2;
    if (!two_channels || !isHeavy(columns[1].channel)) return "";
    std::map<std::string_view, std::string_view> conditions;
    for (const Place& place : places_)
    {
      if (design_columns_.empty() || isMissingCell(place.cells[2])) continue;
      if (conditions.try_emplace(place.cells[0], place.cells[2]).first->second != place.cells[2]) return "";
    }
    return columns[1].channel;
  }

  std::vector<int> TableColumns::describedPlaces_(bool by_channel) const
  {
    std::vector<int> order = indices(length(places_));
    std::ranges::sort(order,
                      [&](int a, int b) { return std::ranges::lexicographical_compare(places_[a].cells, places_[b].cells, naturalLess); });
    if (by_channel)
    {
      std::erase_if(order, [&](int id) { return places_[id].cells[1].empty(); });
      return order;
    }
    std::vector<int> one_per_run;
    for (const int id : order)
    {
      const bool same_run = !one_per_run.empty() && places_[one_per_run.back()].cells[0] == places_[id].cells[0];
      if (!same_run) one_per_run.push_back(id);
      else if (isHeavy(places_[one_per_run.back()].cells[1])) one_per_run.back() = id;
    }
    return one_per_run;
  }

  std::optional<DesignTable> TableColumns::ownDesign() const
  {
    if (design_columns_.empty()) return std::nullopt;
    const bool several_labels =
        std::ranges::any_of(places_, [&](const Place& place) { return place.cells[1] != places_.front().cells[1]; });
    const Measurements& data = builder_.data;
    const bool by_channel = !layout_.format->channel.empty() || (data.kind.hasMs1Labels() && data.standard.empty() && several_labels);
    DesignTable design{table_.path(), {"Run", "Channel"}};
    design.columns.insert(design.columns.end(), design_names_.begin(), design_names_.end());
    for (const int id : describedPlaces_(by_channel))
    {
      design.rows.push_back(places_[id].cells);
      design.lines.push_back(static_cast<int>(places_[id].line));
      if (!by_channel) design.rows.back().erase(design.rows.back().begin() + 1);
    }
    if (!by_channel) design.columns.erase(design.columns.begin() + 1);
    return design;
  }
}
