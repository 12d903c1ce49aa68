#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/CellReview.h>
#include <diffquant/design/Conditions.h>
#include <diffquant/design/Placeholders.h>
#include <diffquant/design/SdrfRoles.h>

#include <algorithm>
#include <map>

namespace DiffQuant
{
  std::vector<int> findNamingColumns(const DesignTable& table, std::vector<int> columns)
  {
    for (const std::string& name : table.slopes) std::erase(columns, findDesignColumn(table, name, "-slopes"));
    return columns;
  }

  std::vector<std::string> conditionOfRows(const DesignTable& table, const std::vector<int>& columns, const std::string& reference)
  {
    std::vector<std::string> conditions;
    std::map<std::string, std::vector<std::string>> meanings;
    const std::vector<int> naming = findNamingColumns(table, columns);
    const std::vector<Sample::Role> roles = findSdrfRoles(table, columns);
    for (const std::vector<std::string>& row : table.rows)
    {
      const std::vector<std::string> cells = pick(row, columns);
      const std::vector<std::string> parts = naming.empty() ? std::vector<std::string>{"all"} : pick(row, naming);
      if (const auto known = meanings.try_emplace(join(parts, "."), parts).first; known->second != parts)
        throw Error(Fault::IncompatibleData, "{}: {} and {} both give the condition '{}'. Rename a value so that it has no '.'.",
                    table.place(length(conditions)), quoteList(known->second), quoteList(parts), known->first);
      const Sample::Role role = roles[conditions.size()];
      const bool empty = findName(cells, empty_channel) >= 0 || role == Sample::Role::Empty;
      if (findName(cells, reference) >= 0 || (role == Sample::Role::Reference && !empty)) conditions.push_back(reference);
      else conditions.push_back(empty ? empty_channel : join(parts, "."));
    }
    return conditions;
  }

  void announceSdrfRoles(const DesignTable& table, const std::vector<int>& columns, RunLog& log)
  {
    const std::vector<Sample::Role> roles = findSdrfRoles(table, columns);
    for (const auto& [role, what] :
         {std::pair(Sample::Role::Reference, "references or their pools"), std::pair(Sample::Role::Empty, "empty, or carriers")})
      if (const auto rows = indicesWhere(length(roles), [&, wanted = role](int row) { return roles[row] == wanted; }); !rows.empty())
        log.info("{}: the SDRF marks these samples as {}, so they are not tested.", describeRows(table, rows), what);
  }

  bool lacksCondition(const DesignTable& table, int row, int column, std::span<const int> columns)
  {
    const std::vector<std::string>& cells = table.rows[row];
    if (lowerCase(cells[column]) != "not applicable") return lacksCategory(cells[column]);
    return std::ranges::all_of(columns, [&](int other) { return lacksCategory(cells[other]); });
  }

  void reviewConditionCells(const DesignTable& table, std::span<const int> rows, std::span<const int> columns, RunLog& log)
  {
    std::vector<std::string> doubtful;
    for (const int column : columns)
    {
      std::vector<std::string> cells;
      for (const int row : rows)
      {
        const std::string& cell = table.rows[row][column];
        findOrAdd(cells, cell);
        if (lacksCondition(table, row, column, columns) || lowerCase(cell) == "pooled") findOrAdd(doubtful, cell);
      }
      if (const std::string dash = findLoneDash(cells); !dash.empty())
        log.warn("'{}' is tested as a condition. If it stands for a missing one, empty these cells and give -drop_incomplete.", dash);
      warnOfNearTwins(cells, "conditions", log);
    }
    for (const std::string& cell : doubtful)
      log.warn("'{}' is tested as a condition. If it is none, delete its rows from the design{}.", cell,
               lacksCategory(cell) ? ", or give -drop_incomplete" : ", or name it in -reference");
  }
}
