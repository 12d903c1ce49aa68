#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/RowFilters.h>
#include <diffquant/io/table/TableReader.h>
#include <diffquant/io/text/Cells.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    bool isMarked(std::string_view cell)
    {
      return cell == "+" || cell == "1" || cell == "1.0" || (cell.size() == 4 && (lowerCase(cell) == "true" || lowerCase(cell) == "wahr"));
    }

    /// What a spreadsheet's user calls a row below the table. Only in a table of proteins does it look like any other.
    bool namesASummary(std::string_view cell)
    {
      return isSpeltIn(cell, {"Total", "Totals", "Grand total", "Sum", "Mean", "Average", "Median"});
    }

    /// The ids of MaxQuant's protein groups that are neither decoys nor contaminants. MSstatsTMT keeps those identified by site only.
    std::set<std::string> readGoodGroups(const std::string& path, bool keep_by_site)
    {
      TableReader table(path, [](const auto& header) {
        return HeaderIndex(header).all({{"id"}, {"Protein IDs", "Majority protein IDs"}}).size() == 2;
      });
      if (table.header().empty())
        throw Error(Fault::FileCorrupt, "{} has no columns 'id' and 'Protein IDs'. -in_protein_groups takes MaxQuant's proteinGroups.txt.",
                    path);
      const HeaderIndex index(table.header());
      const int id = index[{"id"}];
      const std::vector<int> marks =
          index.all({{"Reverse", "Decoy"}, {"Potential contaminant", "Contaminant"}, {keep_by_site ? "" : "Only identified by site"}});
      std::set<std::string> ids;
      while (table.nextRow())
        if (std::ranges::none_of(marks, [&](int column) { return isMarked(table.text(column)); })) ids.emplace(table.text(id));
      return ids;
    }

    double limitOf(Rule rule, const ReadOptions& options)
    {
      if (rule == Rule::AboveCutoff) return options.max_qvalue;
      if (rule == Rule::AboveChannelCutoff) return options.max_channel_qvalue;
      return rule == Rule::AboveOnePercent ? 0.01 : 0.5;
    }

    /// Whether any row says `unique`, which takes a pass of its own.
    bool anyRowIsUnique(const TableRows& original, int column)
    {
      const std::unique_ptr<TableRows> table = original.reopen();
      while (table->nextRow())
        if (lowerCase(table->text(column)) == "unique") return true;
      return false;
    }
  }

  RowFilters::RowFilters(const TableLayout& layout, TableRows& table, int protein_column, const ReadOptions& options) : table_(table)
  {
    const HeaderIndex index(table.header());
    const std::string& path = table.path();
    if (layout.format->peptide.empty()) row_name_ = protein_column;
    for (const RowFilter& filter : layout.format->filters)
    {
      if (layout.format->filters_by_run) addByRun_(layout, filter, limitOf(filter.rule, options));
      const int column = index[filter.column];
      if (column < 0) continue;
      if (!filter.with_protein_column.empty() && index[{filter.with_protein_column}] != protein_column) continue;
      const Applied applied{&filter, column, table.asStored(column, limitOf(filter.rule, options))};
      if (filter.rule < Rule::NotOne) filters_.push_back(applied);
      else if (filter.rule != Rule::NotUnique || anyRowIsUnique(table, column)) sharing_.push_back(applied);
    }
    const auto require_column = [&](std::string_view option, Rule rule) {
      const auto has_rule = [&](const Applied& each) { return each.filter->rule == rule; };
      const bool applies =
          std::ranges::any_of(filters_, has_rule) || std::ranges::any_of(by_value_, has_rule, &std::pair<const int, Applied>::second);
      if (limitOf(rule, options) != default_max_qvalue && !applies)
        throw Error(Fault::BadOption, "{} cannot apply: {} ({}) has no q-values of that kind. Leave the option out.", option, path,
                    layout.format->name);
    };
    require_column("-max_qvalue", Rule::AboveCutoff);
    require_column("-max_channel_qvalue", Rule::AboveChannelCutoff);
    if (options.protein_groups.empty()) return;
    group_ids_ = index[layout.format->group_ids];
    if (group_ids_ < 0)
      throw Error(Fault::BadOption,
                  "-in_protein_groups filters MaxQuant tables by their column 'Protein group IDs', which {} ({}) does not have. Leave the "
                  "option out.",
                  path, layout.format->name);
    good_groups_ = readGoodGroups(options.protein_groups, !layout.intensities.front().channel.empty() && !layout.format->labelled);
  }

  void RowFilters::addByRun_(const TableLayout& layout, const RowFilter& filter, double limit)
  {
    const std::optional<TableLayout> own = findIntensity(*layout.format, filter.column.front(), table_.header());
    if (!own) return;
    for (const IntensityColumn& each : own->intensities)
    {
      const auto judged = std::ranges::find(layout.intensities, each.run, &IntensityColumn::run);
      if (judged == layout.intensities.end()) continue;
      const auto place = static_cast<int>(judged - layout.intensities.begin());
      by_value_.emplace(place, Applied{&filter, each.column, table_.asStored(each.column, limit)});
    }
  }

  bool RowFilters::fails_(const Applied& applied) const
  {
    const auto cell = [&] { return table_.text(applied.column); };
    switch (applied.filter->rule)
    {
    case Rule::Marked: return isMarked(cell());
    case Rule::AboveCutoff:
    case Rule::AboveChannelCutoff:
    case Rule::AboveOnePercent: return table_.number(applied.column) > applied.limit;
    case Rule::BelowHalf: return table_.number(applied.column) < applied.limit;
    case Rule::NotMaster: return !cell().empty() && !isMarked(cell()) && !isSpeltIn(cell(), {"IsMasterProtein", "Master Protein"});
    case Rule::AboveZero: return table_.number(applied.column) > 0;
    case Rule::OnlyMarked:
    case Rule::Unmarked: return !isMarked(cell());
    case Rule::NeutralLoss: return lowerCase(cell()) != "noloss";
    case Rule::Unsupported: return !isMissingCell(cell());
    case Rule::NotOne: return table_.number(applied.column) != 1;
    case Rule::SeveralIds: return cell().find(';') != std::string_view::npos;
    case Rule::NotUnique: return lowerCase(cell()) != "unique";
    }
    return false;
  }

  bool RowFilters::callsShared() const
  {
    return std::ranges::any_of(sharing_, [&](const Applied& each) { return fails_(each); });
  }

  std::string_view RowFilters::rejectValue(int intensity) const
  {
    for (auto [each, end] = by_value_.equal_range(intensity); each != end; ++each)
      if (fails_(each->second)) return each->second.filter->reason;
    return {};
  }

  std::string_view RowFilters::reject() const
  {
    if (row_name_ >= 0 && namesASummary(table_.text(row_name_))) return "a total or an average, not a protein";
    for (const Applied& each : filters_)
    {
      if (!fails_(each)) continue;
      if (each.filter->rule != Rule::Unsupported) return each.filter->reason;
      throw Error(Fault::IncompatibleData, "{}, column '{}': {}. Give the table with all the columns that its program wrote.",
                  table_.place(), table_.header()[each.column], each.filter->reason);
    }
    if (group_ids_ >= 0 &&
        std::ranges::none_of(split(table_.text(group_ids_), ';'), [&](const std::string& id) { return good_groups_.contains(id); }))
      return "their protein group is absent from -in_protein_groups, or marked there";
    return {};
  }
}
