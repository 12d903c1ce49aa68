#include <diffquant/model/Table.h>

#include <stdexcept>

namespace DiffQuant
{
  void Table::append(const Table& more)
  {
    columns.resize(more.columns.size());
    for (std::size_t c = 0; c < columns.size(); ++c)
    {
      const Column& source = more.columns[c];
      columns[c].name = source.name;
      columns[c].names_rows = source.names_rows;
      columns[c].numbers.insert(columns[c].numbers.end(), source.numbers.begin(), source.numbers.end());
      columns[c].texts.insert(columns[c].texts.end(), source.texts.begin(), source.texts.end());
    }
  }

  int Table::rows() const
  {
    return columns.empty() ? 0 : static_cast<int>(columns.front().numbers.size() + columns.front().texts.size());
  }

  const Table::Column& Table::operator[](std::string_view name) const
  {
    for (const Column& column : columns)
      if (column.name == name) return column;
    throw std::out_of_range("no column " + std::string(name));
  }
}
