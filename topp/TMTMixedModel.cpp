// Tests proteins of isobaric studies with the linear mixed models of MSstatsTMT. Manual: docs/TMTMixedModel.md.

#include "StatisticsTool.h"

#include <diffquant/methods/tmt/Tmt.h>
#include <diffquant/model/Error.h>
#include <diffquant/prepare/Spectra.h>

namespace DiffQuant
{
  namespace
  {
    const Choices<Tmt::Summary> summaries{{"msstats", Tmt::Summary::Msstats},
                                          {"polish", Tmt::Summary::Polish},
                                          {"median", Tmt::Summary::Median},
                                          {"logsum", Tmt::Summary::LogSum}};
    const Choices<SpectrumChoice> spectrum_choices{{"sum", SpectrumChoice::Sum}, {"max", SpectrumChoice::Max}};
    const Choices<bool> on_or_off{{"true", true}, {"false", false}};

    class TMTMixedModel : public StatisticsTool
    {
    public:
      TMTMixedModel()
          : StatisticsTool("TMTMixedModel", "Tests proteins of TMT and iTRAQ studies for differential abundance with linear mixed models.",
                           {{"Huang T, Choi M, Tzouros M, Golling S, Pandya NJ, Banfai B, Dunkley T, Vitek O",
                             "MSstatsTMT: Statistical Detection of Differentially Abundant Proteins in Experiments with Isobaric Labeling "
                             "and Multiple Mixtures",
                             "Mol Cell Proteomics 2020; 19(10):1706", "10.1074/mcp.RA120.002105"}})
      {}

    private:
      void registerMethodOptions_() override
      {
        registerChoice_("summary", summaries,
                        "How a protein's features become one level per channel: imputation and median polish as in MSstats, a plain median "
                        "polish, the median, or the sum of the intensities.");
        registerChoice_("impute", on_or_off, "With -summary msstats: fill missing values by censored regression.");
        registerChoice_("reference_normalization", on_or_off,
                        "Level the runs of each protein on the channels of the -reference condition.");
        registerFlag_("moderated", "Shrink the residual variances towards a common value (empirical Bayes).");
        registerIntOption_("min_channels", "<number>", SpectrumOptions().min_channels, "Intensities that a spectrum needs.", false, true);
        setMinInt_("min_channels", 0);
        registerChoice_("spectrum_choice", spectrum_choices,
                        "Among equally good spectra of a peptide ion, keep the one with the largest sum or maximum.", true);
        registerDoubleOption_("censor_quantile", "<share>", 0,
                              "Impute, instead of using, values as far below a run's lower quartile as this quantile (such as 0.999) lies "
                              "above the upper one; 0 for none.",
                              false, true);
        registerFlag_("drop_empty", "Discard the channels of the condition 'Empty' before normalisation and imputation.", true);
        registerTableOutput_("out_models", "models", "Model, variance components and flags of each protein.");
        registerTableOutput_("out_sample_size", "sample_size", "Replicates needed and power, by fold change.");
        registerTableOutput_("out_unused", "unused_summaries",
                             "Protein levels left out of the tests because their run has no reference value.");
        registerPlanningOptions_();
      }

      void registerPlanningOptions_()
      {
        const Tmt::PlanningOptions usual;
        registerTOPPSubsection_("sample_size", "What -out_sample_size computes");
        registerDoubleList_("sample_size:fold_changes", "<least> <greatest>", {usual.least_fold_change, usual.greatest_fold_change},
                            "Range of fold changes, not logged.", false, true);
        registerDoubleOption_("sample_size:power", "<share>", usual.power, "Power for which the replicates are computed.", false, true);
        registerIntList_("sample_size:replicates", "<numbers>", usual.replicates,
                         "Replicates per condition for which the power is computed.", false, true);
      }

      [[nodiscard]] Tmt::PlanningOptions planningOptions_(double fdr) const
      {
        const std::vector<double> range = getDoubleList_("sample_size:fold_changes");
        if (range.empty() || range.size() > 2)
          throw Error(Fault::BadOption, "-sample_size:fold_changes has {} numbers. Give one fold change, or the least and the greatest.",
                      range.size());
        return {range.front(), range.back(), getDoubleOption_("sample_size:power"), getIntList_("sample_size:replicates"), fdr};
      }

      Analysis analyse_(Job job, RunLog& log) override
      {
        if (!job.measurements.isobaric)
          throw Error(Fault::IncompatibleData,
                      "{} is label-free: test it with ProteinDEqMS, EmpiReQuant or PeptideSharedLRT. If it is a table of reporter "
                      "intensities, add the columns 'plex' and 'channel' to the design.",
                      job.measurements.source);
        if (job.measurements.protein_level)
          throw Error(Fault::IncompatibleData,
                      "{} holds proteins, and this tool starts from peptides or spectra. Test it with ProteinDEqMS.",
                      job.measurements.source);
        const double quantile = getDoubleOption_("censor_quantile");
        const Tmt::Options options{.normalization = job.normalization,
                                   .summary = getChoice_("summary", summaries),
                                   .impute = getChoice_("impute", on_or_off),
                                   .censor_quantile = quantile == 0 ? missing : quantile,
                                   .reference_normalization = getChoice_("reference_normalization", on_or_off),
                                   .moderated = getFlag_("moderated"),
                                   .min_values = job.min_values,
                                   .planning = planningOptions_(job.fdr)};
        options.validate();
        const SpectrumOptions spectra{getIntOption_("min_channels"), getChoice_("spectrum_choice", spectrum_choices),
                                      getFlag_("drop_empty")};
        Study study = prepareSpectra(std::move(job.measurements), job.design, job.prepare, spectra, log);
        Results results = Tmt::analyse(study.experiment, study.design, job.contrasts, options, log);
        return {std::move(study), std::move(results)};
      }
    };
  }
}

int main(int argc, const char** argv)
{
  return DiffQuant::TMTMixedModel().run(argc, argv);
}
