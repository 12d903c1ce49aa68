#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/RowFilters.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    bool isMarked(std::string_view cell)
    {
      return !cell.empty() && (cell == "+" || cell == "1" || lowerCase(cell) == "true" || lowerCase(cell) == "wahr");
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

    /// Whether any row says `unique`, which takes a pass of its own.
    bool anyRowIsUnique(const TableReader& original, int column)
    {
      TableReader table(original.source().path(), [&](const auto& header) { return header == original.header(); });
      while (table.nextRow())
        if (lowerCase(table.text(column)) == "unique") return true;
      return false;
    }
  }

  RowFilters::RowFilters(const TableLayout& layout, TableReader& table, int protein_column, const ReadOptions& options)
      : table_(table), max_qvalue_(options.max_qvalue)
  {
    const HeaderIndex index(table.header());
    const std::string& path = table.source().path();
    for (const RowFilter& filter : layout.format->filters)
    {
      const int column = index[filter.column];
      if (column < 0) continue;
      if (!filter.with_protein_column.empty() && index[{filter.with_protein_column}] != protein_column) continue;
      if (filter.rule < Rule::NotOne) filters_.emplace_back(&filter, column);
      else if (filter.rule != Rule::NotUnique || anyRowIsUnique(table, column)) sharing_.emplace_back(&filter, column);
    }
    if (max_qvalue_ != default_max_qvalue &&
        std::ranges::none_of(filters_, [](const auto& each) { return each.first->rule == Rule::AboveCutoff; }))
      throw Error(Fault::BadOption, "-max_qvalue cannot apply: {} ({}) has no q-values. Leave the option out.", path, layout.format->name);
    if (options.protein_groups.empty()) return;
    group_ids_ = index[layout.format->group_ids];
    if (group_ids_ < 0)
      throw Error(Fault::BadOption,
                  "-in_protein_groups filters MaxQuant tables by their column 'Protein group IDs', which {} ({}) does not have. Leave the "
                  "option out.",
                  path, layout.format->name);
    good_groups_ = readGoodGroups(options.protein_groups, !layout.intensities.front().channel.empty());
  }

  bool RowFilters::fails_(Rule rule, int column) const
  {
    const std::string_view cell = table_.text(column);
    switch (rule)
    {
    case Rule::Marked: return isMarked(cell);
    case Rule::AboveCutoff: return table_.number(column) > max_qvalue_;
    case Rule::AboveOnePercent: return table_.number(column) > 0.01;
    case Rule::Heavy: return cell.starts_with('H') || cell.starts_with('h');
    case Rule::NeutralLoss: return lowerCase(cell) != "noloss";
    case Rule::Unsupported: return !isMissingCell(cell);
    case Rule::NotOne: return table_.number(column) != 1;
    case Rule::SeveralIds: return cell.find(';') != std::string_view::npos;
    case Rule::NotUnique: return lowerCase(cell) != "unique";
    }
    return false;
  }

  bool RowFilters::callsShared() const
  {
    return std::ranges::any_of(sharing_, [&](const auto& each) { return fails_(each.first->rule, each.second); });
  }

  std::string_view RowFilters::reject() const
  {
    for (const auto& [filter, column] : filters_)
    {
      if (!fails_(filter->rule, column)) continue;
      if (filter->rule != Rule::Unsupported) return filter->reason;
      throw Error(Fault::IncompatibleData,
                  "{}, column '{}': {}, which this reader would mix up. Give a peptide table with a column per sample instead.",
                  table_.source().place(), table_.header()[column], filter->reason);
    }
    if (group_ids_ >= 0 &&
        std::ranges::none_of(split(table_.text(group_ids_), ';'), [&](const std::string& id) { return good_groups_.contains(id); }))
      return "their protein group is absent from -in_protein_groups, or marked there";
    return {};
  }
}
