#pragma once

#include <diffquant/base/NameTable.h>

namespace DiffQuant
{
  /// What the name of a peptide says of its MS1 channel.
  struct PeptideLabel
  {
    std::string plain;   ///< The name without labels.
    std::string channel; ///< light, medium, heavy, or a chemical label's shift in Da. Empty if the name does not tell.
    bool mixed = false;  ///< It has the labels of several channels.
  };

  /// One for each name, or none if no name has a label. With `lists_modifications`, a name is a sequence, a blank and a list of
  /// modifications, as TableFeatures makes it of Proteome Discoverer's columns.
  [[nodiscard]] std::vector<PeptideLabel> readPeptideLabels(const NameTable& names, bool lists_modifications);
}
