#include <diffquant/base/Error.h>
#include <diffquant/model/Experiment.h>

namespace DiffQuant
{
  void requirePeptides(const Experiment& experiment, std::string_view tool)
  {
    if (!experiment.kind.holdsProteins()) return;
    throw Error(Fault::IncompatibleData,
                "{} tests peptides, but the input is a table of proteins. Give it the peptide intensities, or use PrecisionQuant or "
                "ProteinDEqMS.",
                tool);
  }
}
