// PrecisionQuant as a tool.

#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/methods/precision/Precision.h>
#include <diffquant/methods/precision/Wording.h>

#include <algorithm>

namespace DiffQuant::Precision
{
  namespace
  {
    constexpr const char* tool_name = "PrecisionQuant";
    const Choices<bool Ingredients::*> ingredient_names{{"gaps", &Ingredients::gaps},
                                                        {"ion_weights", &Ingredients::ion_weights},
                                                        {"robustness", &Ingredients::robustness},
                                                        {"level_weights", &Ingredients::abundance_weights},
                                                        {"ion_bias", &Ingredients::ion_bias},
                                                        {"sample_weights", &Ingredients::sample_weights}};

    std::string listIngredients()
    {
      std::vector<std::string> names;
      for (const auto& [name, member] : ingredient_names) names.push_back(name);
      return join(names, ", ");
    }

    Ingredients possibleIngredients(bool intensities, bool ions)
    {
      return {intensities, ions, ions, ions, ions, true};
    }

    class PrecisionQuant final : public Method
    {
    public:
      [[nodiscard]] ToolInfo info() const override
      {
        return {.name = tool_name,
                .summary = "Finds differentially abundant proteins, including those detected in one condition only, without imputation.",
                .references = {detectionCurvePaper(), empiricalBayesPaper()},
                .abilities = abilitiesOf(tool_name),
                .overall = options_.overall,
                .interaction = options_.interaction,
                .variances = options_.variances};
      }

      [[nodiscard]] OptionList bindOptions() override
      {
        return {Option::flag("overall", options_.overall, "Also test for any difference among all conditions, under the label 'any'.")
                    .scoped(Option::Scope::Question),
                bindInteraction(options_.interaction), bindVariances(options_.variances),
                Option::of("without", options_.without, "<names>",
                           "Parts of the method to leave out: " + listIngredients() +
                               ". Give 'gaps' if missing values in your data do not indicate low abundance; they are then ignored.")
                    .scoped(Option::Scope::Analysis)};
      }

      [[nodiscard]] CommonOptions& common() override { return options_.common; }

      void forgetUnusedOptions(const StudyKind& kind) override
      {
        const Ingredients possible = possibleIngredients(kind.showsIntensity(), !kind.holdsProteins());
        for (const auto& [name, member] : ingredient_names)
          if (!(possible.*member)) std::erase(options_.without, name);
      }

      [[nodiscard]] Study prepare(Measurements measurements, const Design& design, RunLog& log) const override
      {
        return prepareStudy(std::move(measurements), design, options_.common.prepare, log);
      }

      [[nodiscard]] Results analyse(const Study& study, const Contrasts& contrasts, RunLog& log) const override
      {
        return Precision::analyse(study.experiment, study.design, contrasts, options_, log);
      }

      [[nodiscard]] Analyser analyser(Study& study, RunLog& log) const override
      {
        return makeAnalyser(study.experiment, study.design, options_, log);
      }

    private:
      Options options_;
    };
  }

  std::unique_ptr<Method> makeTool()
  {
    return std::make_unique<PrecisionQuant>();
  }

  Ingredients chooseIngredients(const Options& options, bool intensities, bool ions)
  {
    const Ingredients possible = possibleIngredients(intensities, ions);
    Ingredients ingredients = possible;
    ingredients.variances = options.variances;
    for (const std::string& name : options.without)
    {
      const auto known = std::ranges::find(ingredient_names, name, [](const auto& entry) { return entry.first; });
      if (known == ingredient_names.end())
        throw Error(Fault::BadOption, "-without does not know '{}'. Choose among {}.", name, listIngredients());
      if (!(possible.*known->second))
        throw Error(Fault::BadOption, "-without {} has no use here: the input holds {}, so that part is not used. Leave it out.", name,
                    known->second == &Ingredients::gaps ? "ratios" : "proteins");
      ingredients.*known->second = false;
    }
    return ingredients;
  }
}
