#pragma once
// Whether a method can answer what is asked, by its Abilities, and with which model. All of this is known before any work.

#include <diffquant/methods/Method.h>

#include <optional>

namespace DiffQuant
{
  struct Question
  {
    const Measurements& input;
    const Design& design; ///< From applyDesign.
    const Contrasts& contrasts;
    bool overall = false;
    bool interaction = false;
    bool values_in_any = false; ///< -min_values_in any.
    bool sets = false;
    bool threshold = false;         ///< -min_log2fc.
    bool grouping = false;          ///< -grouping is not 'auto'.
    bool unequal_variances = false; ///< -variances auto.
    bool hidden_factors = false;
    bool proteome = false;            ///< -in_proteome.
    bool subtracts = false;           ///< The changes of sites and proteins will be subtracted, and these are one of the two.
    std::optional<std::string> ranks; ///< With -out_ranks, its -ranks_contrast.
  };

  /// Every ability that the question calls for.
  [[nodiscard]] std::vector<Ability> needsOf(const Question& question);

  /// "A cannot test a slope (-slopes)"; empty if the tool can answer the question.
  [[nodiscard]] std::string findObstacle(const Question& question, const ToolInfo& tool);

  /// @throws Error, which names the tools that can, if this one cannot answer; or if the question contradicts itself.
  void checkQuestion(const Question& question, const ToolInfo& tool);

  /// For an option that `tool` lacks. @throws Error, which names the tools that have it, if there are any.
  void refuseOptionOfOtherTools(const std::string& option, const std::string& tool);

  /// Decides whether the subjects are random, for a question that has passed checkQuestion.
  /// @throws Error if the design cannot answer one of the contrasts.
  void settleModel(Design& design, const Contrasts& contrasts, const Abilities& abilities, RunLog& log);
}
