// EmpiReQuant: tests proteins by their peptides' fold changes, against the noise seen among replicates. See docs/EmpiReQuant.md.

#include "StatisticsTool.h"

int main(int argc, const char** argv)
{
  DiffQuant::StatisticsTool tool(
      DiffQuant::empireQuant(), "Tests proteins by their peptides' fold changes, against the noise seen among replicates (MS-EmpiRe).",
      {{"Ammar C, Gruber M, Csaba G, Zimmer R",
        "MS-EmpiRe Utilizes Peptide-level Noise Distributions for Ultra-sensitive Detection of Differentially Expressed Proteins",
        "Mol Cell Proteomics 2019; 18(9): 1880-1892", "10.1074/mcp.RA119.001509"}});
  return tool.run(argc, argv);
}
