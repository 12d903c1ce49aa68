#pragma once
// The option -exclude.

#include <diffquant/base/NameTable.h>

namespace DiffQuant
{
  /// The usual marks of decoys and contaminants, at the start of an accession or of one of its parts between '|'. Those that could
  /// begin a UniProt entry name, as in sp|P04618|REV_HV1H2, count only before or in place of the accession.
  inline constexpr const char* default_exclusion =
      R"((^|\|)(DECOY_|decoy_|rev_|Cont_|CONTAM_|contam_|CONTAMINANT_|cRAP)|^([A-Za-z]{1,9}\|)?(REV_|XXX_|CON_|CONT_))";
  /// Those of them that mark contaminants.
  inline constexpr const char* contaminant_tags = R"((^|\|)(Cont_|CONTAM_|contam_|CONTAMINANT_|cRAP)|^([A-Za-z]{1,9}\|)?(CON_|CONT_))";

  /// For each name, whether the regular expression is found in it. @throws Error if it is no regular expression.
  [[nodiscard]] std::vector<bool> findExcluded(const NameTable& names, const std::string& pattern);
}
