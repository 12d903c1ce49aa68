// PeptideSharedLRT: tests proteins on all their peptides, shared ones included. See docs/PeptideSharedLRT.md.

#include "StatisticsTool.h"

int main(int argc, const char** argv)
{
  DiffQuant::StatisticsTool tool(
      DiffQuant::peptideSharedLrt(), "Tests proteins on all their peptides, shared ones included (PEPA).",
      {{"Jacob L, Combes F, Burger T",
        "PEPA test: fast and powerful differential analysis from relative quantitative proteomics data using shared peptides",
        "Biostatistics 2019; 20(4): 632-647", "10.1093/biostatistics/kxy021"}});
  return tool.run(argc, argv);
}
