#include <diffquant/base/Ascii.h>
#include <diffquant/base/Regex.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/TableLayout.h>

#include <algorithm>
#include <set>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    using Columns = std::vector<IntensityColumn>;

    /// The pattern's expression for the intensity `name`, of which only the letters and digits count.
    Regex compile(const ColumnPattern& pattern, std::string_view name)
    {
      std::string spaced(name);
      std::ranges::replace_if(
          spaced, [](char c) { return isAscii(c) && !isLetterOrDigit(c); }, ' ');
      const std::string any_punctuation = R"([\W_]*)";
      const std::string words = join(split(spaced, ' '), any_punctuation);
      std::string expression;
      for (const char c : pattern.regex) expression += c == ' ' ? any_punctuation : c == '%' ? words : std::string(1, c);
      return Regex(expression, Regex::Case::Ignored);
    }

    /// 'x MaxLFQ Intensity' is no 'Intensity' of a run 'x MaxLFQ', if there is a run 'x' too or no other run at all.
    void dropLongerNames(Columns& found, const TableFormat& format, const ColumnPattern& pattern, std::string_view name,
                         const std::vector<std::string>& header)
    {
      std::set<std::string> runs;
      for (const IntensityColumn& each : found) runs.insert(each.run);
      std::set<int> doubtful;
      std::set<int> foreign;
      for (const Header* names : {&format.intensity, &format.other_intensities})
        for (const std::string_view other : *names)
          for (const IntensityColumn& each :
               headerKey(other).size() > headerKey(name).size() ? matchPattern(pattern, other, header) : Columns())
          {
            doubtful.insert(each.column);
            if (runs.contains(each.run)) foreign.insert(each.column);
          }
      if (std::ranges::all_of(found, [&](const IntensityColumn& each) { return doubtful.contains(each.column); })) found.clear();
      std::erase_if(found, [&](const IntensityColumn& each) { return foreign.contains(each.column); });
    }

    Columns matchPatterns(const TableFormat& format, std::string_view name, const std::vector<std::string>& header)
    {
      for (const ColumnPattern& pattern : format.patterns)
      {
        const bool nameless = pattern.regex.find('%') == std::string_view::npos; // stands for the usual intensity
        if (nameless && !isSpeltIn(name, {format.intensity.front()})) continue;
        Columns found = matchPattern(pattern, name, header);
        if (!nameless && !found.empty()) dropLongerNames(found, format, pattern, name, header);
        if (!found.empty()) return found;
      }
      return {};
    }

    /// MaxQuant's `___1` to `___3` hold a site's intensity in the peptides with one, two or more modifications. Where a table has
    /// them, their sum is not read.
    Columns matchMultiplicities(const TableFormat& format, std::string_view name, const std::vector<std::string>& header)
    {
      constexpr int most = 3;
      Columns found;
      std::vector<std::string> sums = header;
      for (int m = 0; m < most; ++m)
      {
        const std::string suffix = "___" + std::to_string(m + 1);
        std::vector<std::string> own(header.size());
        for (const int c : indicesWhere(length(header), [&](int each) { return header[each].ends_with(suffix); }))
          own[c] = std::exchange(sums[c], "").substr(0, header[c].size() - suffix.size());
        for (const IntensityColumn& each : matchPatterns(format, name, own))
        {
          const auto is_its_place = [&](const IntensityColumn& known) {
            return known.run == each.run && known.channel == each.channel && known.by_multiplicity[m] < 0;
          };
          auto place = std::ranges::find_if(found, is_its_place);
          if (place == found.end()) place = found.insert(place, {each.column, each.run, each.channel, {}, std::vector(most, -1)});
          place->by_multiplicity[m] = each.column;
        }
      }
      // Beside experiments, the columns without one are totals.
      const Columns plain = matchPatterns(format, name, sums);
      const bool totals_only = !found.empty() && found.front().run.empty() && !plain.empty() && !plain.front().run.empty();
      return found.empty() || totals_only ? plain : found;
    }

    /// The header, blank where the format has no intensities.
    std::vector<std::string> withoutAnnotations(const TableFormat& format, std::vector<std::string> header)
    {
      const HeaderIndex index(header);
      for (const int column : index.fitting(format.ignored)) header[column].clear();
      std::fill_n(header.begin(), index[format.after] + 1, "");
      if (const int end = index[format.before]; end >= 0) header.resize(end);
      return header;
    }

    Columns otherColumns(const TableFormat& format, const std::vector<std::string>& header, const std::string& protein_column)
    {
      const HeaderIndex index(header);
      std::vector<int> known = index.all({format.protein,
                                          format.all_parents,
                                          format.peptide,
                                          format.charge,
                                          format.count,
                                          format.gene,
                                          format.description,
                                          {protein_column}});
      for (const auto& [column, modification] : findModificationColumns(format, header)) known.push_back(column);
      const std::vector<std::string> left = withoutAnnotations(format, header);
      Columns found;
      for (int c = 0; c < length(left); ++c)
        if (!left[c].empty() && std::ranges::find(known, c) == known.end()) found.push_back({c, left[c], ""});
      return found;
    }

    std::optional<TableLayout> usualLayout(const TableFormat& format, const std::vector<std::string>& header,
                                           const std::string& protein_column)
    {
      for (const std::string_view name : format.intensity)
        if (std::optional<TableLayout> layout = findIntensity(format, name, header)) return layout;
      Columns columns = format.other_columns ? otherColumns(format, header, protein_column) : Columns();
      return columns.empty() ? std::nullopt : std::optional(TableLayout{&format, "", std::move(columns)});
    }
  }

  HeaderIndex::HeaderIndex(const std::vector<std::string>& header)
  {
    for (const std::string& name : header) keys_.push_back(headerKey(name));
  }

  int HeaderIndex::operator[](const Header& spellings) const
  {
    for (const std::string_view spelling : spellings)
    {
      const std::vector<int> columns = fitting({spelling});
      if (columns.size() == 1 || (!columns.empty() && spelling.find('*') == std::string_view::npos)) return columns.front();
    }
    return -1;
  }

  std::vector<int> HeaderIndex::fitting(const Header& spellings) const
  {
    std::vector<int> columns;
    for (const std::string_view spelling : spellings)
    {
      const std::string key = headerKey(spelling);
      const auto fits = [&](const std::string& own) {
        return spelling.ends_with('*') ? own.starts_with(key) : spelling.starts_with('*') ? own.ends_with(key) : own == key;
      };
      for (int c = 0; c < length(keys_) && !spelling.empty(); ++c)
        if (fits(keys_[c])) columns.push_back(c);
    }
    return columns;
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

  std::vector<IntensityColumn> matchPattern(const ColumnPattern& pattern, std::string_view name, const std::vector<std::string>& header)
  {
    const Regex regex = compile(pattern, name);
    Columns found;
    for (int c = 0; c < length(header); ++c)
      if (const auto match = header[c].size() < 1000 ? regex.matchWhole(header[c]) : std::nullopt) // longer ones could take too long
        found.push_back({c, std::string(pattern.run > 0 ? (*match)[pattern.run] : ""),
                         pattern.channel > 0 ? std::string(pattern.channel_prefix).append((*match)[pattern.channel]) : ""});
    return found;
  }

  bool isSpeltIn(std::string_view name, const Header& spellings)
  {
    return std::ranges::any_of(spellings, [key = headerKey(name)](std::string_view spelling) { return headerKey(spelling) == key; });
  }

  std::vector<const TableFormat*> fittingFormats(const std::vector<std::string>& header, const std::string& protein_column)
  {
    const HeaderIndex index(header);
    const auto absent = [&](const Header& needed) { return !needed.empty() && index[needed] < 0; };
    const auto lacking = [&](const Header& needed) { return index.fitting(needed).empty(); };
    std::vector<const TableFormat*> fitting;
    for (const TableFormat& format : tableFormats())
    {
      if (absent(format.protein) && index[{protein_column}] < 0) continue;
      if (absent(format.peptide) || absent(format.run) || absent(format.channel)) continue;
      if (std::ranges::any_of(format.signature, lacking) || !index.fitting(format.without).empty()) continue;
      fitting.push_back(&format);
    }
    return fitting;
  }

  std::optional<TableLayout> findIntensity(const TableFormat& format, std::string_view name, const std::vector<std::string>& header)
  {
    if (format.other_columns) return std::nullopt;
    const auto match = format.sites && format.sites->multiplicity_in_header ? matchMultiplicities : matchPatterns;
    TableLayout layout{&format, std::string(name), match(format, name, withoutAnnotations(format, header))};
    const int column = format.patterns.empty() ? HeaderIndex(header)[{name}] : -1;
    if (column >= 0) layout.intensities = {{column, "", ""}};
    return layout.intensities.empty() ? std::nullopt : std::optional(std::move(layout));
  }

  std::vector<std::pair<int, std::string>> findModificationColumns(const TableFormat& format, const std::vector<std::string>& header)
  {
    std::vector<std::pair<int, std::string>> columns;
    if (format.localization.of_modification.empty()) return columns;
    for (const IntensityColumn& each : matchPattern({format.localization.of_modification, 1}, "", header))
      columns.emplace_back(each.column, each.run);
    return columns;
  }

  std::optional<TableLayout> recogniseTable(const std::vector<std::string>& header, const ReadOptions& options,
                                            const std::function<bool(const TableFormat&)>& suits)
  {
    if (header.size() < 3) return std::nullopt;
    const bool with_ratios = options.ratios && !options.channels_wanted;
    for (const TableFormat* format : fittingFormats(header, options.protein_column))
    {
      if (format->occasion == TableFormat::Occasion::Ratios && !with_ratios) continue;
      if (format->occasion == TableFormat::Occasion::Sites && options.level.rows != RowLevel::Site) continue;
      std::optional<TableLayout> layout = usualLayout(*format, header, options.protein_column);
      if (layout && (!suits || suits(*format))) return layout;
    }
    return std::nullopt;
  }
}
