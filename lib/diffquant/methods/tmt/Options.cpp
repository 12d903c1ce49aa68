// TMTMixedModel as a tool: its options, and which of them go together.

#include <diffquant/base/Error.h>
#include <diffquant/methods/tmt/Tmt.h>
#include <diffquant/methods/tmt/Wording.h>

#include <algorithm>

namespace DiffQuant::Tmt
{
  namespace
  {
    constexpr const char* tool_name = "TMTMixedModel";
    const Choices<Summary> summaries{
        {"msstats", Summary::Msstats}, {"polish", Summary::Polish}, {"median", Summary::Median}, {"logsum", Summary::LogSum}};
    const Choices<SpectrumChoice> spectrum_choices{{"sum", SpectrumChoice::Sum}, {"max", SpectrumChoice::Max}};
    const Choices<bool> on_or_off{{"true", true}, {"false", false}};

    class TmtMixedModel final : public Method
    {
    public:
      [[nodiscard]] ToolInfo info() const override
      {
        return {
            .name = tool_name,
            .summary = "Tests proteins of TMT and iTRAQ studies for differential abundance with linear mixed models.",
            .references = {msstatsTmtPaper()},
            .outputs = {{"out_models", models_table, "Model, variance components and flags of each protein."},
                        {"out_unused", unused_table, "Protein abundances left out of the tests because their run has no reference value."}},
            .own_floor = least_reporter_intensity,
            .abilities = abilitiesOf(tool_name)};
      }

      [[nodiscard]] OptionList bindOptions() override
      {
        OptionList options{
            Option::choice("summary", options_.summary, summaries,
                           "How a protein's spectra are combined into one abundance per channel: imputation and median polish as in "
                           "MSstats, a plain median polish, the median, or the sum of the intensities."),
            Option::choice("impute", options_.impute, on_or_off, "With -summary msstats: fill missing values by censored regression."),
            Option::choice("reference_normalization", options_.reference_normalization, on_or_off,
                           "Normalise each protein across runs by the channels of the -reference condition."),
            Option::flag("moderated", options_.moderated, "Shrink the residual variances towards a common value (empirical Bayes).")};
        for (const Option& option : bindAdvancedOptions_()) options.push_back(option.advanced());
        return scoped(Option::Scope::Analysis, options);
      }

      [[nodiscard]] CommonOptions& common() override { return options_.common; }

      [[nodiscard]] Study prepare(Measurements measurements, const Design& design, RunLog& log) const override
      {
        checkOptions(options_);
        SpectrumOptions spectra = options_.spectra;
        const Normalization method = options_.common.normalization.method;
        // These are to match R.
        spectra.use_empty_values = method == Normalization::None || method == Normalization::Median || method == Normalization::Mode ||
                                   method == Normalization::Classic;
        return prepareSpectra(std::move(measurements), design, options_.common.prepare, spectra, log);
      }

      [[nodiscard]] Results analyse(const Study& study, const Contrasts& contrasts, RunLog& log) const override
      {
        return Tmt::analyse(study.experiment, study.design, contrasts, options_, log);
      }

    private:
      OptionList bindAdvancedOptions_()
      {
        SpectrumOptions& spectra = options_.spectra;
        return {
            Option::of("min_channels", spectra.min_channels, "<number>",
                       "The number of reporter intensities that a spectrum needs in order to be used.")
                .within(0),
            Option::choice("spectrum_choice", spectra.choice, spectrum_choices,
                           "Among equally good spectra of a peptide ion, keep the one with the largest sum or maximum."),
            Option::of("censor_quantile", options_.censor_quantile, "<share>",
                       "Impute, instead of using, values as far below a run's lower quartile as this quantile (such as 0.999) lies "
                       "above the upper one; 0 for none."),
            Option::flag(
                "drop_empty", spectra.drop_empty,
                "Leave the channels of the condition 'Empty' out of the outputs. Without -normalization bulk, also out of the summaries.")};
      }

      Options options_;
    };
  }

  std::unique_ptr<Method> makeTool()
  {
    return std::make_unique<TmtMixedModel>();
  }

  void checkOptions(const Options& options)
  {
    const double quantile = options.censor_quantile;
    if (quantile != 0 && !options.imputes())
      throw Error(Fault::BadOption, "-censor_quantile marks low values for imputation, so it needs -summary msstats and -impute true.");
    if (quantile != 0 && (quantile <= 0.75 || quantile > 1))
      throw Error(Fault::BadOption, "-censor_quantile is {:g}. Give a number above 0.75 and at most 1, such as 0.999.", quantile);
  }
}
