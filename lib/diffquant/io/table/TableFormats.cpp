#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  const std::vector<TableFormat>& tableFormats()
  {
    static const std::vector<TableFormat> formats = [] {
      std::vector<TableFormat> all;
      for (const auto& program : {msstatsFormats(), maxQuantFormats(), peaksFormats(), diaNnFormats(), fragPipeFormats(),
                                  biognosysFormats(), discovererFormats(), proteinQuantifierFormats(), qpxFormats(), alphaDiaFormats(),
                                  flashLfqFormats(), skylineFormats(), otherFormats(), plainFormats()})
        all.insert(all.end(), program.begin(), program.end());
      return all;
    }();
    return formats;
  }
}
