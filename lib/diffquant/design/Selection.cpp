#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/Placeholders.h>
#include <diffquant/design/Samples.h>
#include <diffquant/design/Selection.h>
#include <diffquant/design/Spellings.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

namespace DiffQuant
{
  namespace
  {
    using Choice = std::map<int, std::vector<std::string>>; ///< The values of each column.

    std::vector<std::string> valuesOf(const DesignTable& table, int column)
    {
      std::vector<std::string> values;
      for (const std::vector<std::string>& row : table.rows) findOrAdd(values, foldBlanks(row[column]));
      return values;
    }

    std::pair<int, std::string> parseChoice(const DesignTable& table, const std::string& term)
    {
      const std::size_t equals = term.find('=');
      if (equals == std::string::npos)
        throw Error(Fault::BadOption, "-select has '{}'. Give COLUMN=VALUE, once for each value. The columns of {} are {}.", term,
                    table.source, quoteList(table.columns, 40));
      const int column = findDesignColumn(table, std::string(trim(term.substr(0, equals))), "-select");
      return {column, foldBlanks(term.substr(equals + 1))};
    }

    void requireValues(const DesignTable& table, int column, std::span<const std::string> wanted)
    {
      const std::vector<std::string> values = valuesOf(table, column);
      for (const std::string& value : wanted)
        if (findName(values, value) < 0)
          throw Error(Fault::BadOption, "-select asks for '{}' in the column '{}', which no row of {} has. Its values are {}.", value,
                      table.columns[column], table.source, quoteList(values, 40));
    }

    Choice choiceOf(const DesignTable& table)
    {
      Choice choice;
      for (const std::string& term : table.selection)
      {
        const auto [column, value] = parseChoice(table, term);
        findOrAdd(choice[column], value);
      }
      return choice;
    }

    /// A merged cell or a slip of the pen would lose a sample that was meant.
    void warnOfNearMisses(const DesignTable& table, std::span<const int> rows, RunLog& log)
    {
      for (const auto& [column, values] : choiceOf(table))
      {
        std::vector<int> doubtful;
        for (const int row : rows)
        {
          const std::string cell = foldBlanks(table.rows[row][column]);
          const auto is_twin = [&](const std::string& value) { return findNearTwins(std::array{value, cell}).has_value(); };
          if (findName(values, cell) < 0 && (isUnfilled(cell) || std::ranges::any_of(values, is_twin))) doubtful.push_back(row);
        }
        if (!doubtful.empty())
          log.warn("{}: -select leaves out these rows, whose '{}' is {}. Correct the cells if the samples belong to the selection.",
                   describeRows(table, doubtful), table.columns[column], quoteCells(table, doubtful, column));
      }
    }
  }

  void addToSelection(DesignTable& table, std::span<const std::string> terms)
  {
    std::set<int> columns;
    for (const std::string& term : terms) columns.insert(parseChoice(table, term).first);
    std::erase_if(table.selection, [&](const std::string& term) { return columns.contains(parseChoice(table, term).first); });
    table.selection.insert(table.selection.end(), terms.begin(), terms.end());
  }

  std::vector<bool> findSelectedRows(const DesignTable& table)
  {
    std::vector<bool> selected(table.rows.size(), true);
    for (const auto& [column, values] : choiceOf(table))
    {
      requireValues(table, column, values);
      for (int row = 0; row < length(table.rows); ++row)
        selected[row] = selected[row] && findName(values, foldBlanks(table.rows[row][column])) >= 0;
    }
    return selected;
  }

  std::string describeSelection(const DesignTable& table)
  {
    std::vector<std::string> parts;
    for (const auto& [column, values] : choiceOf(table))
      parts.push_back(fmt::format("'{}' is '{}'", table.columns[column], join(values, "' or '")));
    return join(parts, ", and ");
  }

  void applySelection(std::vector<MatchedEntry>& matches, const DesignTable& table, const std::vector<bool>& serves,
                      const Measurements& measurements, RunLog& log)
  {
    if (table.selection.empty()) return;
    const std::vector<bool> selected = findSelectedRows(table);
    const std::vector<int> files = numberFiles(matches, measurements);
    std::set<int> in_use;
    std::vector<int> tested_rows;
    for (int i = 0; i < length(matches); ++i)
    {
      const int row = matches[i].entry.row;
      if (!serves[row]) tested_rows.push_back(row);
      if (!serves[row] && selected[row]) in_use.insert(files[i]);
    }
    if (in_use.empty())
      throw Error(Fault::BadOption, "-select leaves nothing to test: {} has no such sample of the input in which {}. Select other values.",
                  table.source, describeSelection(table));
    const std::vector<int> kept = indicesWhere(length(matches), [&](int i) {
      const int row = matches[i].entry.row;
      return serves[row] && measurements.kind.hasChannels() ? in_use.contains(files[i]) : static_cast<bool>(selected[row]);
    });
    log.removed(length(matches) - length(kept), hasFractions(matches) ? "fractions of samples" : "samples",
                fmt::format("only those are analysed in which {} (-select)", describeSelection(table)));
    warnOfNearMisses(table, tested_rows, log);
    matches = pick(matches, kept);
  }
}
