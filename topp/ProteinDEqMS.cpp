// Linear models with variances moderated by the peptide count. Manual: docs/ProteinDEqMS.md.

#include "StatisticsTool.h"

int main(int argc, const char** argv)
{
  DiffQuant::StatisticsTool tool(
      DiffQuant::proteinDeqms(),
      "Finds changed proteins with linear models whose variances are moderated by the number of peptides or spectra.",
      {{"Zhu Y, Orre LM, Zhou Tran Y, Mermelekas G, Johansson HJ, Malyutina A, Anders S, Lehtio J",
        "DEqMS: A Method for Accurate Variance Estimation in Differential Protein Expression Analysis",
        "Mol Cell Proteomics. 2020; 19, 6: 1047-1057", "10.1074/mcp.TIR119.001646"},
       {"Smyth GK", "Linear models and empirical Bayes methods for assessing differential expression in microarray experiments",
        "Stat Appl Genet Mol Biol. 2004; 3: Article 3", "10.2202/1544-6115.1027"}});
  return tool.run(argc, argv);
}
