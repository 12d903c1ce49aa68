#pragma once
// The notes by which the level, the sites and the proteome pass from one tool to the next.

#include <diffquant/io/mztab/MzTabMetadata.h>
#include <diffquant/model/Measurements.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// The level of these results and what they were adjusted with, in place of any earlier tool's.
  void storeLevel(const Results& results, MzTabMetadata& metadata);
  void storeSiteOrigin(const SiteOrigin& sites, MzTabMetadata& metadata);

  /// Sets Measurements::level and sites. @throws Error, as does the next, if a note is damaged.
  void restoreLevel(const MzTabMetadata& metadata, Measurements& measurements);
  [[nodiscard]] std::optional<ProteinChanges> restoreProteome(const MzTabMetadata& metadata);
}
