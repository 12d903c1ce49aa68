#include <diffquant/base/Text.h>
#include <diffquant/io/table/TableLayout.h>

#include <algorithm>
#include <regex>

namespace DiffQuant
{
  namespace
  {
    std::vector<IntensityColumn> matchPattern(const ColumnPattern& pattern, const std::vector<std::string>& header)
    {
      std::string expression;
      for (const char c : pattern.regex) expression += c == ' ' ? R"([\W_]*)" : std::string(1, c);
      const std::regex regex(expression, std::regex::icase);
      std::vector<IntensityColumn> found;
      std::smatch match;
      for (int c = 0; c < length(header); ++c)
        if (header[c].size() < 1000 && std::regex_match(header[c], match, regex)) // std::regex recurses once per character
          found.push_back({c, pattern.run > 0 ? match.str(pattern.run) : "",
                           pattern.channel > 0 ? std::string(pattern.channel_prefix) + match.str(pattern.channel) : ""});
      return found;
    }

    std::vector<IntensityColumn> otherColumns(const TableFormat& format, const std::vector<std::string>& header, const HeaderIndex& index,
                                              int protein)
    {
      std::vector<int> known =
          index.all({format.protein, format.all_parents, format.peptide, format.charge, format.count, format.gene, format.description});
      for (const std::string_view name : format.ignored) known.push_back(index[{name}]);
      std::vector<IntensityColumn> found;
      for (int c = 0; c < length(header); ++c)
        if (!header[c].empty() && c != protein && std::ranges::find(known, c) == known.end()) found.push_back({c, header[c], ""});
      return found;
    }
  }

  HeaderIndex::HeaderIndex(const std::vector<std::string>& header)
  {
    for (const std::string& name : header) keys_.push_back(headerKey(name));
  }

  int HeaderIndex::operator[](const Header& spellings) const
  {
    for (const std::string_view spelling : spellings)
      if (const int column = findName(keys_, headerKey(spelling)); column >= 0 && !spelling.empty()) return column;
    return -1;
  }

  std::vector<int> HeaderIndex::all(const std::vector<Header>& headers) const
  {
    std::vector<int> columns;
    for (const Header& header : headers)
      if (const int column = (*this)[header]; column >= 0) columns.push_back(column);
    return columns;
  }

  bool HeaderIndex::isRepeated(int column) const
  {
    return column >= 0 && std::ranges::count(keys_, keys_[column]) > 1;
  }

  std::optional<TableLayout> recogniseTable(const std::vector<std::string>& header, const std::string& protein_column)
  {
    if (header.size() < 3) return std::nullopt;
    const HeaderIndex index(header);
    const auto absent = [&](const Header& needed) { return !needed.empty() && index[needed] < 0; };
    for (const TableFormat& format : tableFormats())
    {
      const int chosen = index[{protein_column}];
      if (chosen < 0 && absent(format.protein)) continue;
      if (absent(format.peptide) || absent(format.run) || absent(format.channel) || absent(format.intensity) ||
          std::ranges::any_of(format.signature, absent))
        continue;
      TableLayout layout{&format, {}};
      if (!format.intensity.empty()) layout.intensities = {{index[format.intensity], "", ""}};
      if (format.other_columns) layout.intensities = otherColumns(format, header, index, chosen);
      for (const ColumnPattern& pattern : format.patterns)
        if (layout.intensities.empty()) layout.intensities = matchPattern(pattern, header);
      if (!layout.intensities.empty()) return layout;
    }
    return std::nullopt;
  }
}
