// EmpiReQuant as a tool: its options, and the designs that it can take.

#include <diffquant/base/Error.h>
#include <diffquant/methods/empire/Empire.h>
#include <diffquant/methods/empire/Wording.h>

namespace DiffQuant::Empire
{
  namespace
  {
    constexpr const char* tool_name = "EmpiReQuant";
    const Choices<Variant> variants{{"calibrated", Variant::Calibrated}, {"published", Variant::Published}};

    class EmpireQuant final : public Method
    {
    public:
      [[nodiscard]] ToolInfo info() const override
      {
        Abilities abilities = abilitiesOf(tool_name);
        if (options_.shift) abilities.bars_splits = "-shift";
        return {.name = tool_name,
                .summary = "Tests proteins by their peptides' fold changes, against the noise seen among replicates (MS-EmpiRe).",
                .references = {empirePaper()},
                .abilities = abilities};
      }

      [[nodiscard]] OptionList bindOptions() override
      {
        return {
            Option::choice("method", options_.method, variants,
                           "'calibrated' holds its error rate among biological replicates. 'published' reproduces the paper and does not.")
                .scoped(Option::Scope::Analysis),
            Option::of("shift", options_.shift, "<log2>",
                       "Subtract this from the numerator's samples in place of the estimated shift between two conditions. Replicates are "
                       "first normalised to the first sample of their condition.")
                .scoped(Option::Scope::Constancy)
                .advanced()};
      }

      [[nodiscard]] CommonOptions& common() override { return options_.common; }

      [[nodiscard]] Study prepare(Measurements measurements, const Design& design, RunLog& log) const override
      {
        return prepareStudy(std::move(measurements), design, options_.common.prepare, log);
      }

      [[nodiscard]] Results analyse(const Study& study, const Contrasts& contrasts, RunLog& log) const override
      {
        return Empire::analyse(study.experiment, study.design, contrasts, options_, log);
      }

    private:
      Options options_;
    };

    void checkShift(double shift, const NormalizationOptions& normalization, const Contrasts& contrasts)
    {
      if (std::abs(shift) > 100) throw Error(Fault::BadOption, "-shift is {}. Give a log2 ratio between -100 and 100.", shift);
      const Normalization method = normalization.method;
      const bool estimated = method != Normalization::Auto && method != Normalization::None && method != Normalization::Classic;
      if (estimated || !normalization.constant_proteins.empty())
        throw Error(Fault::BadOption, "-shift and {} both set the shift between the conditions. Give one of them.",
                    normalization.constant_proteins.empty() ? "-normalization" : "-normalization_proteins");
      if (contrasts.size() > 1)
        throw Error(Fault::BadOption,
                    "-shift is the shift between two conditions, but there are {} contrasts. "
                    "Name one with -contrasts, or use -normalization_proteins.",
                    contrasts.size());
    }
  }

  std::unique_ptr<Method> makeTool()
  {
    return std::make_unique<EmpireQuant>();
  }

  void checkOptions(const Options& options, const Design& design, const Contrasts& contrasts)
  {
    if (options.common.min_values < 2)
      throw Error(Fault::BadOption,
                  "-min_values is {}, but {} needs at least 2 values of a peptide in each condition. For single values too, use {}.",
                  options.common.min_values, tool_name, toolsWith(&Abilities::single_values, design.kind));
    if (options.shift) checkShift(*options.shift, options.common.normalization, contrasts);
  }
}
