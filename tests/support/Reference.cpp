#include <support/Reference.h>

#include <diffquant/base/Text.h>
#include <diffquant/stats/Matrix.h>

#include <zlib.h>

#include <array>
#include <filesystem>
#include <sstream>

namespace DiffQuant::Testing
{
  namespace
  {
    std::string readAll(const std::string& path)
    {
      gzFile file = gzopen(path.c_str(), "rb");
      if (file == nullptr) throw std::runtime_error("cannot open " + path);
      std::string text;
      std::array<char, 65536> chunk{};
      for (int size = 0; (size = gzread(file, chunk.data(), chunk.size())) > 0;) text.append(chunk.data(), size);
      gzclose(file);
      return text;
    }

    std::vector<std::string> cellsOf(const std::string& line)
    {
      std::vector<std::string> cells(1);
      for (const char c : line)
      {
        if (c == '\t') cells.emplace_back();
        else cells.back() += c;
      }
      return cells;
    }

    double errorOver(double value, double expected, double scale)
    {
      if (value == expected || (isMissing(value) && isMissing(expected))) return 0;
      const double error = std::abs(value - expected) / scale;
      return isMissing(error) ? infinite : error;
    }
  }

  bool hasShared()
  {
    return std::filesystem::is_directory(sharedPath("reference"));
  }

  std::string sharedPath(const std::string& relative)
  {
    return DIFFQUANT_SHARED "/" + relative;
  }

  ReferenceTable::ReferenceTable(const std::string& path)
  {
    std::istringstream lines(readAll(path));
    std::string line;
    std::getline(lines, line);
    header_ = cellsOf(line);
    while (std::getline(lines, line)) cells_.push_back(cellsOf(line));
  }

  bool ReferenceTable::has(const std::string& column) const
  {
    return findName(header_, column) >= 0;
  }

  const std::string& ReferenceTable::text(int row, const std::string& column) const
  {
    const int position = findName(header_, column);
    if (position < 0) throw std::out_of_range("the reference has no column " + column);
    return cells_.at(row).at(position);
  }

  double ReferenceTable::number(int row, const std::string& column) const
  {
    const std::string& cell = text(row, column);
    return cell.empty() || cell == "NA" ? missing : std::strtod(cell.c_str(), nullptr);
  }

  std::vector<double> ReferenceTable::numbers(const std::string& column) const
  {
    std::vector<double> values(rows());
    for (int row = 0; row < rows(); ++row) values[row] = number(row, column);
    return values;
  }

  double absoluteError(double value, double expected)
  {
    return errorOver(value, expected, 1);
  }

  double relativeError(double value, double expected)
  {
    return errorOver(value, expected, std::abs(expected));
  }

  double scaledError(double value, double expected)
  {
    return errorOver(value, expected, std::max(1.0, std::abs(expected)));
  }

  double logError(double value, double expected)
  {
    return scaledError(std::log(value), std::log(expected));
  }
}
