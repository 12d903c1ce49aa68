// "kept columns" has their headers, and "kept cells" is FEATURE|PROTEINS|HEADER|TEXT|....

#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/mztab/MzTabKeptColumns.h>

namespace DiffQuant
{
  void storeKeptColumns(const KeptColumns& kept, MzTabMetadata& metadata)
  {
    if (kept.names.empty()) return;
    metadata.setNotes("kept columns", {kept.names});
    for (const auto& [key, columns] : kept.texts)
      for (std::size_t c = 0; c < columns.size(); ++c)
        for (const std::string& text : columns[c]) metadata.appendToNote("kept cells", {key.first, key.second, kept.names[c], text});
  }

  KeptColumns restoreKeptColumns(const MzTabMetadata& metadata)
  {
    KeptColumns kept;
    for (const MzTabMetadata::Fields& names : metadata.notes("kept columns")) kept.names = names;
    for (const MzTabMetadata::Fields& fields : metadata.notes("kept cells"))
      for (std::size_t i = 0; i < fields.size(); i += 4)
      {
        const int column = i + 3 < fields.size() ? findName(kept.names, fields[i + 2]) : -1;
        if (column < 0)
          throw Error(Fault::FileCorrupt, "{}: the metadata 'DiffQuant kept cells' are damaged. Run the tool that wrote the file again.",
                      metadata.source);
        kept.add({fields[i], fields[i + 1]}, column, fields[i + 3]);
      }
    return kept;
  }
}
