#include <diffquant/model/RowLevel.h>

namespace DiffQuant
{
  std::string_view levelName(RowLevel level)
  {
    return level == RowLevel::Protein ? "protein" : level == RowLevel::Peptide ? "peptide" : "site";
  }
}
