#pragma once

#include <diffquant/model/Paragraph.h>
#include <diffquant/stats/Matrix.h>

#include <map>

namespace DiffQuant
{
  /// One protein's own result in one contrast.
  struct ProteinChange
  {
    double log2fc = missing;
    double se = missing;
    double df = missing;
    double adjusted_p = missing;
  };

  /// What the unenriched proteome says of each protein: all that sites and peptides are adjusted with, and that our mzTab keeps of it.
  struct ProteinChanges
  {
    std::string source;              ///< The file's name, without its folder.
    std::string tool;                ///< That analysed it.
    std::string formula;             ///< Of the design of the sites at that time.
    Paragraph description;           ///< Of that analysis; an mzTab does not keep it.
    std::vector<std::string> groups; ///< Accessions, with ';' between.
    /// By defineContrast: one change per group.
    std::map<std::string, std::vector<ProteinChange>> contrasts;

    // For the report; an mzTab does not keep them.
    std::vector<std::string> samples;
    std::vector<std::string> conditions; ///< Of each sample.
    Matrix abundances;                   ///< Groups by samples, as correctAbundances gives them.
  };
}
