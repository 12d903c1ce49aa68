#include <diffquant/base/Error.h>
#include <diffquant/methods/tmt/Tmt.h>
#include <diffquant/prepare/Spectra.h>
#include <diffquant/run/Method.h>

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

    Tmt::PlanningOptions planningOptions(const Settings& settings, double fdr)
    {
      const std::vector<double> range = settings.numbers("sample_size:fold_changes");
      if (range.empty() || range.size() > 2)
        throw Error(Fault::BadOption, "-sample_size:fold_changes has {} numbers. Give one fold change, or the least and the greatest.",
                    range.size());
      const std::vector<double> replicates = settings.numbers("sample_size:replicates");
      return {range.front(), range.back(), settings.number("sample_size:power"), {replicates.begin(), replicates.end()}, fdr};
    }

    Analysis analyse(Job job, const Settings& settings, RunLog& log)
    {
      if (!job.measurements.isobaric)
        throw Error(Fault::IncompatibleData,
                    "{} is label-free: test it with ProteinDEqMS, EmpiReQuant or PeptideSharedLRT. If it is a table of reporter "
                    "intensities, add the columns 'plex' and 'channel' to the design.",
                    job.measurements.source);
      if (job.measurements.protein_level)
        throw Error(Fault::IncompatibleData, "{} holds proteins, and this tool starts from peptides or spectra. Test it with ProteinDEqMS.",
                    job.measurements.source);
      const double quantile = settings.number("censor_quantile");
      const Tmt::Options options{.normalization = job.normalization,
                                 .summary = settings.choice("summary", summaries),
                                 .impute = settings.choice("impute", on_or_off),
                                 .censor_quantile = quantile == 0 ? missing : quantile,
                                 .reference_normalization = settings.choice("reference_normalization", on_or_off),
                                 .moderated = settings.flag("moderated"),
                                 .min_values = job.min_values,
                                 .planning = planningOptions(settings, job.fdr)};
      options.validate();
      const SpectrumOptions spectra{settings.integer("min_channels"), settings.choice("spectrum_choice", spectrum_choices),
                                    settings.flag("drop_empty")};
      Study study = prepareSpectra(std::move(job.measurements), job.design, job.prepare, spectra, log);
      Results results = Tmt::analyse(study.experiment, study.design, job.contrasts, options, log);
      return {std::move(study), std::move(results)};
    }
  }

  Method tmtMixedModel()
  {
    const Tmt::PlanningOptions usual;
    Options options{
        Option::choice("summary", summaries,
                       "How a protein's features become one level per channel: imputation and median polish as in MSstats, a plain median "
                       "polish, the median, or the sum of the intensities."),
        Option::choice("impute", on_or_off, "With -summary msstats: fill missing values by censored regression."),
        Option::choice("reference_normalization", on_or_off, "Level the runs of each protein on the channels of the -reference condition."),
        Option::flag("moderated", "Shrink the residual variances towards a common value (empirical Bayes)."),
        Option::numeric(Option::Kind::Integer, "min_channels", "<number>", {static_cast<double>(SpectrumOptions().min_channels)},
                        "Intensities that a spectrum needs.")
            .advanced()
            .within(0),
        Option::choice("spectrum_choice", spectrum_choices,
                       "Among equally good spectra of a peptide ion, keep the one with the largest sum or maximum.")
            .advanced(),
        Option::numeric(Option::Kind::Number, "censor_quantile", "<share>", {0},
                        "Impute, instead of using, values as far below a run's lower quartile as this quantile (such as 0.999) lies "
                        "above the upper one; 0 for none.")
            .advanced(),
        Option::flag("drop_empty", "Discard the channels of the condition 'Empty' before normalisation and imputation.").advanced(),
        Option::numeric(Option::Kind::Numbers, "sample_size:fold_changes", "<least> <greatest>",
                        {usual.least_fold_change, usual.greatest_fold_change}, "Range of fold changes, not logged.")
            .advanced(),
        Option::numeric(Option::Kind::Number, "sample_size:power", "<share>", {usual.power}, "Power for which the replicates are computed.")
            .advanced(),
        Option::numeric(Option::Kind::Integers, "sample_size:replicates", "<numbers>", {usual.replicates.begin(), usual.replicates.end()},
                        "Replicates per condition for which the power is computed.")
            .advanced()};
    return {"TMTMixedModel", std::move(options), analyse};
  }
}
