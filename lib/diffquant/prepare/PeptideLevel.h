#pragma once

#include <diffquant/model/Experiment.h>

namespace DiffQuant
{
  /// Makes each modified sequence a group of its own, named PROTEINS_SEQUENCE. Its charge states and spectra are its features.
  /// The features of a table of sites have such names already, and the abundances of our mzTab without peptides are groups already.
  void splitIntoPeptides(Experiment& experiment);
}
