#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/SetFile.h>
#include <diffquant/io/mztab/MzTabLines.h>
#include <diffquant/io/text/LineReader.h>

#include <algorithm>
#include <filesystem>

namespace DiffQuant
{
  namespace
  {
    constexpr const char* gmt_layout = "A GMT file has a line per set: its name, a description and its members, with tabs between them.";

    std::vector<std::string> cellsOfSet(std::string_view line)
    {
      std::vector<std::string> cells;
      for (std::size_t start = 0, end = 0; end < line.size(); start = end + 1)
      {
        end = std::min(line.find('\t', start), line.size());
        cells.emplace_back(trim(unquoteCell(trim(line.substr(start, end - start)))));
      }
      return cells;
    }

    /// Enrichr's libraries write TP53,1.0.
    std::string_view withoutWeight(std::string_view member)
    {
      const std::size_t comma = member.find(',');
      return comma != std::string_view::npos && parseDecimal(member.substr(comma + 1)) ? member.substr(0, comma) : member;
    }

    ProteinSet parseSet(std::span<const std::string> cells, NameTable& names, const LineReader& lines)
    {
      if (cells.size() < 2) throw Error(Fault::FileCorrupt, "{}: the line has no tab. {}", lines.place(), gmt_layout);
      if (cells.front().empty()) throw Error(Fault::FileCorrupt, "{}: the set has no name. {}", lines.place(), gmt_layout);
      ProteinSet set{cells[0], cells[1]};
      for (const std::string& cell : cells.subspan(2))
        if (!cell.empty()) set.members.push_back(names.intern(withoutWeight(cell)));
      if (set.members.empty() && !set.description.empty() && cells.size() == 2)
        throw Error(Fault::FileCorrupt, "{}: the set '{}' has no members. {}", lines.place(), set.name, gmt_layout);
      std::ranges::sort(set.members);
      set.members.erase(std::unique(set.members.begin(), set.members.end()), set.members.end());
      return set;
    }

    void addSetsOfFile(const std::string& path, ProteinSets& all, RunLog& log)
    {
      LineReader lines(path);
      const std::size_t before = all.sets.size();
      for (std::string_view line; lines.next(line);)
      {
        const std::vector<std::string> cells = cellsOfSet(line);
        const bool comment = line.starts_with('#');
        if (!comment && !std::ranges::all_of(cells, &std::string::empty)) all.sets.push_back(parseSet(cells, all.names, lines));
      }
      if (all.sets.size() == before) throw Error(Fault::FileEmpty, "{} has no set. {}", path, gmt_layout);
      lines.mentionEncoding(log);
      all.files.push_back(std::filesystem::path(path).filename());
    }

    void settleRepeatedNames(std::vector<ProteinSet>& sets, RunLog& log)
    {
      std::vector<ProteinSet> distinct;
      std::map<std::string, std::vector<int>> by_name;
      std::vector<std::string> numbered;
      for (ProteinSet& set : sets)
      {
        std::vector<int>& namesakes = by_name[set.name];
        if (std::ranges::any_of(namesakes, [&](int other) { return distinct[other].members == set.members; })) continue;
        namesakes.push_back(length(distinct));
        if (namesakes.size() > 1) set.name = numbered.emplace_back(fmt::format("{} ({})", set.name, namesakes.size()));
        distinct.push_back(std::move(set));
      }
      log.removed(length(sets) - length(distinct), "sets", "they repeat an earlier one");
      if (!numbered.empty())
        log.info("Sets that have the name of an earlier one, and other members, are numbered: {}.", quoteList(numbered, 3));
      sets = std::move(distinct);
    }
  }

  ProteinSets readSetFiles(std::span<const std::string> paths, RunLog& log)
  {
    ProteinSets all;
    for (const std::string& path : paths) addSetsOfFile(path, all, log);
    settleRepeatedNames(all.sets, log);
    return all;
  }
}
