#include <diffquant/base/Ascii.h>
#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/CellReading.h>
#include <diffquant/io/table/RowFilters.h>
#include <diffquant/io/table/formats/Programs.h>
#include <diffquant/io/text/Cells.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    using Rule = RowFilter::Rule;

    bool isAmong(std::string_view cell, const Header& words)
    {
      const auto same = [](char a, char b) { return toCapital(a) == toCapital(b); };
      return std::ranges::any_of(
          words, [&](std::string_view word) { return word.empty() ? isMissingCell(cell) : std::ranges::equal(cell, word, same); });
    }

    /// What a spreadsheet's user calls a row below the table. Only in a table of proteins does it look like any other.
    bool namesASummary(std::string_view cell)
    {
      return isSpeltIn(cell, {"Total", "Totals", "Grand total", "Sum", "Mean", "Average", "Median"});
    }

    /// The ids of MaxQuant's protein groups that are neither decoys nor contaminants. MSstatsTMT keeps those identified by site only.
    std::set<std::string> readGoodGroups(const TableSource& source, bool keep_by_site, bool& has_marks)
    {
      const std::unique_ptr<TableRows> rows = source.open([](const auto& header) {
        return HeaderIndex(header).all({{"id"}, {"Protein IDs", "Majority protein IDs"}}).size() == 2;
      });
      TableRows& table = *rows;
      if (table.header().empty())
        throw Error(Fault::FileCorrupt, "{} has no columns 'id' and 'Protein IDs'. -in_protein_groups takes MaxQuant's proteinGroups.txt.",
                    source.name);
      const HeaderIndex index(table.header());
      const int id = index[{"id"}];
      const std::vector<int> marks =
          index.all({{"Reverse", "Decoy"}, {"Potential contaminant", "Contaminant"}, {keep_by_site ? "" : "Only identified by site"}});
      has_marks = !marks.empty();
      const Header yes = wordsForYes();
      std::set<std::string> ids;
      while (table.nextRow())
        if (std::ranges::none_of(marks, [&](int column) { return isAmong(table.text(column), yes); })) ids.emplace(table.text(id));
      return ids;
    }

    double limitOf(const RowFilter& filter, const ReadOptions& options)
    {
      if (filter.rule == Rule::AboveCutoff) return std::max(options.max_qvalue, filter.limit);
      return filter.rule == Rule::AboveChannelCutoff ? options.max_channel_qvalue : filter.limit;
    }
  }

  RowFilters::RowFilters(const TableLayout& layout, TableRows& table, int protein_column, const ReadOptions& options)
      : format_(*layout.format), options_(options), table_(table)
  {
    const HeaderIndex index(table.header());
    if (format_.peptide.empty()) row_name_ = protein_column;
    for (const RowFilter& filter : format_.filters)
    {
      if (format_.filters_by_run) addByRun_(layout, filter);
      if (filter.with_protein_column.empty() || index[{filter.with_protein_column}] == protein_column) add_(filter, index);
    }
    requireColumn_("-max_qvalue", options.max_qvalue, Rule::AboveCutoff);
    requireColumn_("-max_channel_qvalue", options.max_channel_qvalue, Rule::AboveChannelCutoff);
    if (options.protein_groups.empty()) return;
    group_ids_ = index[layout.format->group_ids];
    if (group_ids_ < 0)
      throw Error(Fault::BadOption,
                  "-in_protein_groups filters MaxQuant tables by their column 'Protein group IDs', which {} ({}) does not have. Leave the "
                  "option out.",
                  table.path(), format_.name);
    good_groups_ = readGoodGroups(tableInFile(options.protein_groups, "", options.tables),
                                  !layout.intensities.front().channel.empty() && !format_.isLabelled(), groups_have_marks_);
  }

  void RowFilters::add_(const RowFilter& filter, const HeaderIndex& index)
  {
    const int column = index[filter.column];
    const int names = index[filter.names];
    if (column < 0 || (names < 0 && !filter.names.empty())) return;
    if (filter.rule == Rule::AboveCutoff && names < 0 && !filter.words.empty() &&
        std::ranges::all_of(firstCells(table_, column), [&](const std::string& cell) { return isAmong(cell, filter.words); }))
      return;
    const double limit = limitOf(filter, options_);
    (filter.effect == RowFilter::Effect::CallShared ? sharing_ : filters_)
        .push_back({&filter, column, names < 0 ? table_.asStored(column, limit) : limit, names});
  }

  void RowFilters::addByRun_(const TableLayout& layout, const RowFilter& filter)
  {
    const double limit = limitOf(filter, options_);
    for (const IntensityColumn& each : matchPattern(format_.patterns.front(), filter.column.front(), table_.header()))
    {
      const auto judged = std::ranges::find(layout.intensities, each.run, &IntensityColumn::run);
      if (judged == layout.intensities.end()) continue;
      const auto place = static_cast<int>(judged - layout.intensities.begin());
      by_value_.emplace(place, Applied{&filter, each.column, table_.asStored(each.column, limit)});
    }
  }

  void RowFilters::requireColumn_(std::string_view option, double cutoff, Rule rule) const
  {
    const auto has_rule = [&](const Applied& each) { return each.filter->rule == rule; };
    if (cutoff == default_max_qvalue || std::ranges::any_of(filters_, has_rule) ||
        std::ranges::any_of(by_value_, has_rule, &std::pair<const int, Applied>::second))
      return;
    throw Error(Fault::BadOption, "{} cannot apply: {} ({}) has no q-values of that kind. Leave the option out.", option, table_.path(),
                format_.name);
  }

  double RowFilters::qValue_(const Applied& applied)
  {
    const double q = applied.names < 0 ? table_.number(applied.column)
                                       : namedNumbers(table_, applied.column, applied.names, applied.filter->words).largest;
    if (applied.filter->rule == Rule::AboveCutoff) has_qvalues_ = has_qvalues_ || !isMissing(q);
    else has_channel_qvalues_ = has_channel_qvalues_ || q > 0; // without channels, DIA-NN writes 0
    return q;
  }

  bool RowFilters::fails_(const Applied& applied)
  {
    const Header& words = applied.filter->words;
    const auto is_in_cell = [&](std::string_view word) { return table_.text(applied.column).find(word) != std::string_view::npos; };
    switch (applied.filter->rule)
    {
    case Rule::Is: return isAmong(table_.text(applied.column), words);
    case Rule::IsNot: return !isAmong(table_.text(applied.column), words);
    case Rule::Contains: return std::ranges::any_of(words, is_in_cell);
    case Rule::Below: return table_.number(applied.column) < applied.limit;
    case Rule::Above: return table_.number(applied.column) > applied.limit;
    case Rule::AboveCutoff:
    case Rule::AboveChannelCutoff: return qValue_(applied) > applied.limit;
    }
    return false;
  }

  bool RowFilters::callsShared()
  {
    return std::ranges::any_of(sharing_, [&](const Applied& each) { return fails_(each); });
  }

  std::string_view RowFilters::rejectValue(int intensity)
  {
    for (auto [each, end] = by_value_.equal_range(intensity); each != end; ++each)
      if (fails_(each->second)) return each->second.filter->reason;
    return {};
  }

  std::string_view RowFilters::reject()
  {
    if (row_name_ >= 0 && namesASummary(table_.text(row_name_))) return "a total or an average, not a protein";
    for (const Applied& each : filters_)
    {
      if (!fails_(each)) continue;
      if (each.filter->effect == RowFilter::Effect::Drop) return each.filter->reason;
      throw Error(Fault::IncompatibleData, "{}, column '{}': {}.", table_.place(), table_.header()[each.column], each.filter->reason);
    }
    if (group_ids_ >= 0 &&
        std::ranges::none_of(split(table_.text(group_ids_), ';'), [&](const std::string& id) { return good_groups_.contains(id); }))
      return "their protein group is not listed in -in_protein_groups, or marked there";
    return {};
  }

  bool RowFilters::passesOtherwise()
  {
    return std::ranges::none_of(filters_, [&](const Applied& each) { return each.filter->reason != Reason::contaminant && fails_(each); });
  }

  void RowFilters::finish(RunLog& log) const
  {
    if (!has_qvalues_ && format_.unfiltered)
      log.warn("{} ({}) has no q-values, so -max_qvalue cannot act, and its program leaves that filter to you. Unless you have applied it, "
               "false identifications are tested too; give a table that has them.",
               table_.path(), format_.name);
    else if (!has_qvalues_ && options_.max_qvalue != default_max_qvalue)
      log.warn("-max_qvalue had nothing to act on: the columns for q-values in {} are empty.", table_.path());
    if (group_ids_ >= 0 && !groups_have_marks_)
      log.warn("{} lacks 'Reverse' and 'Potential contaminant', so -in_protein_groups can only leave out the groups that it does not list.",
               options_.protein_groups);
    if (!has_channel_qvalues_ && options_.max_channel_qvalue != default_max_qvalue)
      log.warn("-max_channel_qvalue had nothing to act on: the column for it in {} holds no q-values.", table_.path());
  }
}
