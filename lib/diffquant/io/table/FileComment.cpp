#include <diffquant/base/Text.h>
#include <diffquant/io/table/FileComment.h>

#include <map>
#include <set>

namespace DiffQuant
{
  namespace
  {
    /// By number.
    std::map<std::string, std::string> readFiles(std::string_view line)
    {
      constexpr std::string_view opening = ": '";
      std::map<std::string, std::string> files;
      for (std::size_t at = line.find(opening); at != std::string_view::npos; at = line.find(opening, at + 1))
      {
        const std::size_t number = line.rfind(' ', at) + 1;
        const std::size_t file = at + opening.size();
        files.emplace(line.substr(number, at - number), line.substr(file, line.find('\'', file) - file));
      }
      return files;
    }
  }

  void nameColumnsByComment(TableLayout& layout, const std::vector<std::string>& header, std::span<const std::string> lines_above)
  {
    std::map<std::string, std::string> files;
    for (const std::string& line : lines_above)
      if (line.find("Files/samples") != std::string::npos) files = readFiles(line);
    std::set<std::string> distinct;
    for (const IntensityColumn& each : layout.intensities)
      if (files.contains(each.run)) distinct.insert(files.at(each.run));
    // With fractions, some versions list more files than there are samples.
    const bool one_each = distinct.size() == layout.intensities.size() && distinct.size() == files.size();
    for (IntensityColumn& each : layout.intensities)
    {
      each.aliases = {each.run};
      each.run = one_each ? files.at(each.run) : header[each.column];
    }
  }
}
