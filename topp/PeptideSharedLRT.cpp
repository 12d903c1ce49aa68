// PeptideSharedLRT: tests proteins on all their peptides, shared ones included. See docs/PeptideSharedLRT.md.

#include "StatisticsTool.h"

#include <diffquant/methods/pepa/Pepa.h>
#include <diffquant/model/Error.h>

namespace DiffQuant
{
  namespace
  {
    const Choices<Pepa::Method> methods{
        {"joint", Pepa::Method::Joint}, {"map_rw", Pepa::Method::MapReweighted}, {"map", Pepa::Method::Map}, {"ml", Pepa::Method::Ml}};
    const Choices<Pepa::Components> components{{"local", Pepa::Components::Local}, {"global", Pepa::Components::Global}};

    class PeptideSharedLRT : public StatisticsTool
    {
    public:
      PeptideSharedLRT()
          : StatisticsTool(
                "PeptideSharedLRT", "Tests proteins on all their peptides, shared ones included (PEPA).",
                {{"Jacob L, Combes F, Burger T",
                  "PEPA test: fast and powerful differential analysis from relative quantitative proteomics data using shared peptides",
                  "Biostatistics 2019; 20(4): 632-647", "10.1093/biostatistics/kxy021"}})
      {}

    private:
      void registerMethodOptions_() override
      {
        registerChoice_(
            "method", methods,
            "'joint' holds its error rate among biological replicates. The others are the paper's likelihood-ratio tests and do not.");
        registerChoice_("components", components,
                        "For -method ml: one variance per set of proteins linked by shared peptides, or one for all.", true);
        registerFlag_("complete_only", "Use only peptides without missing values, as the R package does.", true);
        registerFlag_("overall", "Add the test of any difference among all conditions, under the label 'any'.");
      }

      [[nodiscard]] bool usesSharedPeptides_() const override { return true; }

      Analysis analyse_(Job job, RunLog& log) override
      {
        if (job.prepare.grouping != Grouping::Auto)
          throw Error(Fault::BadOption, "PeptideSharedLRT keeps every peptide with all its proteins, so -grouping does not apply. "
                                        "Leave it out, or use ProteinDEqMS, EmpiReQuant or TMTMixedModel.");
        const Pepa::Options options{getChoice_("method", methods),
                                    getChoice_("components", components),
                                    job.normalization,
                                    getFlag_("complete_only"),
                                    getFlag_("overall"),
                                    job.min_values,
                                    job.prepare.min_features};
        // A protein's peptides lie in several groups, so the method counts them itself.
        Analysis analysis{prepareStudy(std::move(job.measurements), job.design, {job.prepare.exclude, Grouping::Parents, 1}, log)};
        analysis.results = Pepa::analyse(analysis.study.experiment, analysis.study.design, job.contrasts, options, log);
        return analysis;
      }
    };
  }
}

int main(int argc, const char** argv)
{
  return DiffQuant::PeptideSharedLRT().run(argc, argv);
}
