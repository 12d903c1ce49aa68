#include <diffquant/base/Error.h>
#include <diffquant/model/Abilities.h>
#include <diffquant/model/Experiment.h>

namespace DiffQuant
{
  void requirePeptides(const Experiment& experiment, std::string_view tool)
  {
    if (!experiment.kind.holdsProteins()) return;
    throw Error(Fault::IncompatibleData, "{} tests peptides, but the input is a table of proteins. Use {}.", tool,
                toolsWith(&Abilities::protein_tables, experiment.kind));
  }
}
