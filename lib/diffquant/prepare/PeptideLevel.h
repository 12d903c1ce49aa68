#pragma once

#include <diffquant/model/Experiment.h>

namespace DiffQuant
{
  /// Makes each modified sequence a group of its own, named PROTEINS_SEQUENCE. Its charge states and spectra are its features.
  /// @throws Error if the experiment holds proteins.
  void splitIntoPeptides(Experiment& experiment);
}
