// Tests proteins of isobaric studies with the linear mixed models of MSstatsTMT. Manual: docs/TMTMixedModel.md.

#include "StatisticsTool.h"

namespace
{
  class TMTMixedModel : public DiffQuant::StatisticsTool
  {
  public:
    using StatisticsTool::StatisticsTool;

  private:
    void registerMethodOutputs_() override
    {
      registerTableOutput_("out_models", "models", "Model, variance components and flags of each protein.");
      registerTableOutput_("out_sample_size", "sample_size", "Replicates needed and power, by fold change.");
      registerTableOutput_("out_unused", "unused_summaries",
                           "Protein levels left out of the tests because their run has no reference value.");
      registerTOPPSubsection_("sample_size", "What -out_sample_size computes");
    }
  };
}

int main(int argc, const char** argv)
{
  TMTMixedModel tool(DiffQuant::tmtMixedModel(),
                     "Tests proteins of TMT and iTRAQ studies for differential abundance with linear mixed models.",
                     {{"Huang T, Choi M, Tzouros M, Golling S, Pandya NJ, Banfai B, Dunkley T, Vitek O",
                       "MSstatsTMT: Statistical Detection of Differentially Abundant Proteins in Experiments with Isobaric Labeling "
                       "and Multiple Mixtures",
                       "Mol Cell Proteomics 2020; 19(10):1706", "10.1074/mcp.RA120.002105"}});
  return tool.run(argc, argv);
}
