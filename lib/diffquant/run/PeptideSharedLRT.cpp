#include <diffquant/base/Error.h>
#include <diffquant/methods/pepa/Pepa.h>
#include <diffquant/run/Method.h>

namespace DiffQuant
{
  namespace
  {
    const Choices<Pepa::Variant> methods{
        {"joint", Pepa::Variant::Joint}, {"map_rw", Pepa::Variant::MapReweighted}, {"map", Pepa::Variant::Map}, {"ml", Pepa::Variant::Ml}};
    const Choices<Pepa::Components> components{{"local", Pepa::Components::Local}, {"global", Pepa::Components::Global}};

    Analysis analyse(Job job, const Settings& settings, RunLog& log)
    {
      if (job.prepare.grouping != Grouping::Auto)
        throw Error(Fault::BadOption, "PeptideSharedLRT keeps every peptide with all its proteins, so -grouping does not apply. "
                                      "Leave it out, or use ProteinDEqMS, EmpiReQuant or TMTMixedModel.");
      const Pepa::Options options{settings.choice("method", methods),
                                  settings.choice("components", components),
                                  job.normalization,
                                  settings.flag("complete_only"),
                                  settings.flag("overall"),
                                  job.min_values,
                                  job.prepare.min_features};
      // A protein's peptides lie in several groups, so the method counts them itself.
      Analysis analysis{prepareStudy(std::move(job.measurements), job.design, {job.prepare.exclude, Grouping::Parents, 1}, log)};
      analysis.results = Pepa::analyse(analysis.study.experiment, analysis.study.design, job.contrasts, options, log);
      return analysis;
    }
  }

  Method peptideSharedLrt()
  {
    Options options{
        Option::choice(
            "method", methods,
            "'joint' holds its error rate among biological replicates. The others are the paper's likelihood-ratio tests and do not."),
        Option::choice("components", components,
                       "For -method ml: one variance per set of proteins linked by shared peptides, or one for all.")
            .advanced(),
        Option::flag("complete_only", "Use only peptides without missing values, as the R package does.").advanced(),
        Option::flag("overall", "Add the test of any difference among all conditions, under the label 'any'.")};
    return {"PeptideSharedLRT", std::move(options), analyse, 0, true};
  }
}
