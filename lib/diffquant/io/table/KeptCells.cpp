#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/KeptCells.h>

#include <algorithm>

namespace DiffQuant
{
  KeptCells::KeptCells(const TableRows& table, const std::vector<std::string>& names, TableLayout& layout) : table_(table)
  {
    const std::vector<std::string>& header = table.header();
    for (const std::string& name : names)
    {
      const int column = findName(header, name) >= 0 ? findName(header, name) : HeaderIndex(header)[{name}];
      if (column < 0)
        throw Error(Fault::BadOption, "-keep_columns names '{}', which {} does not have. Its columns are {}.", name, table.path(),
                    quoteList(header, 100));
      if (findOrAdd(kept_.names, header[column]) == length(columns_)) columns_.push_back(column);
    }
    if (!layout.format->other_columns) return;
    std::erase_if(layout.intensities, [&](const IntensityColumn& each) { return std::ranges::count(columns_, each.column) > 0; });
    if (layout.intensities.empty())
      throw Error(Fault::BadOption, "-keep_columns leaves no column of {} for the samples. Name only those that describe the rows.",
                  table.path());
  }

  void KeptCells::read(const Feature& feature, const Catalog& catalog)
  {
    if (columns_.empty()) return;
    const KeptColumns::Key key(catalog.peptides[feature.peptide], catalog.parent_texts[feature.parents]);
    for (int k = 0; k < length(columns_); ++k) kept_.add(key, k, table_.text(columns_[k]));
  }
}
