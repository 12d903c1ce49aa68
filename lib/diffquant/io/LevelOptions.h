#pragma once

#include <diffquant/model/RowLevel.h>

#include <optional>

namespace DiffQuant
{
  /// What the rows of results are to be. A reader needs this for the probabilities of sites, which it alone sees.
  struct LevelOptions
  {
    std::optional<RowLevel> rows;   ///< None for what the input implies.
    std::string modification;       ///< See Modification. If empty, a table of sites may name another than phosphorylation.
    double min_localization = 0.75; ///< "Class I" (Olsen et al. 2006, Cell 127:635).
    bool in_each_sample = true;     ///< See SiteOrigin.

    // The user gave these two by name, so that even their defaults must hold.
    bool localization_named = false;
    bool scope_named = false;
  };
}
