// PeptideSharedLRT as a tool: its options, and which of them go together.

#include <diffquant/base/Error.h>
#include <diffquant/methods/pepa/Pepa.h>
#include <diffquant/methods/pepa/Wording.h>

namespace DiffQuant::Pepa
{
  namespace
  {
    constexpr const char* tool_name = "PeptideSharedLRT";
    const Choices<Variant> variants{
        {"joint", Variant::Joint}, {"map_rw", Variant::MapReweighted}, {"map", Variant::Map}, {"ml", Variant::Ml}};
    const Choices<Components> component_choices{{"local", Components::Local}, {"global", Components::Global}};

    class PeptideSharedLrt final : public Method
    {
    public:
      [[nodiscard]] ToolInfo info() const override
      {
        Abilities abilities = abilitiesOf(tool_name);
        abilities.threshold = options_.method == Variant::Joint;
        if (!abilities.threshold) abilities.variant = "a likelihood-ratio test";
        return {.name = tool_name,
                .summary = "Tests proteins on all their peptides, shared ones included (PEPA).",
                .references = {pepaPaper()},
                .abilities = abilities,
                .overall = options_.overall};
      }

      [[nodiscard]] OptionList bindOptions() override
      {
        return {
            Option::choice(
                "method", options_.method, variants,
                "'joint' holds its error rate among biological replicates. The others are the paper's likelihood-ratio tests and do not.")
                .scoped(Option::Scope::Analysis),
            Option::choice("components", options_.components, component_choices,
                           "For -method ml: one variance per set of proteins linked by shared peptides, or one for all.")
                .scoped(Option::Scope::Analysis)
                .advanced(),
            Option::flag("complete_only", options_.complete_only, "Use only peptides without missing values, as the R package does.")
                .scoped(Option::Scope::Analysis)
                .advanced(),
            Option::flag("overall", options_.overall, "Add the test of any difference among all conditions, under the label 'any'.")
                .scoped(Option::Scope::Question)};
      }

      [[nodiscard]] CommonOptions& common() override { return options_.common; }

      [[nodiscard]] Study prepare(Measurements measurements, const Design& design, RunLog& log) const override
      {
        PrepareOptions wanted = options_.common.prepare;
        wanted.grouping = Grouping::Parents;
        wanted.models_shared_peptides = true;
        wanted.min_features = 1; // a protein's peptides lie in several groups, so they are counted once its rows are known
        return prepareStudy(std::move(measurements), design, wanted, log);
      }

      [[nodiscard]] Results analyse(const Study& study, const Contrasts& contrasts, RunLog& log) const override
      {
        return Pepa::analyse(study.experiment, study.design, contrasts, options_, log);
      }

    private:
      Options options_;
    };
  }

  std::unique_ptr<Method> makeTool()
  {
    return std::make_unique<PeptideSharedLrt>();
  }

  void checkOptions(const Options& options)
  {
    if (options.components == Components::Global && options.method != Variant::Ml)
      throw Error(Fault::BadOption, "-components global gives all proteins one variance, which only -method ml can use. Add -method ml.");
  }
}
