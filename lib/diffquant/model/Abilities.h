#pragma once
// What each tool can do. run/Question refuses by it, and every remedy in any layer takes its list of tools from it.

#include <diffquant/model/StudyKind.h>

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace DiffQuant
{
  /// The defaults are those of a linear model on protein abundances.
  struct Abilities
  {
    // The kinds of study.
    bool ratios = true;
    bool label_free = true;
    bool ms1_labels = true;
    bool isobaric = true;
    bool protein_tables = true;
    bool peptides_and_sites = true; ///< As the rows of results.

    // The designs.
    bool several_plexes = true;     ///< With MS1 labels, several runs that are shared by tested samples.
    bool across_plexes = true;      ///< Contrasts of conditions that share no plex.
    bool across_lone_plexes = true; ///< The same, when no two plexes show how much plexes vary.
    bool blocks = true;
    bool covariates = true;
    bool random_subjects = true;
    bool technical_runs = false;    ///< They are in the model, and not averaged.
    bool unequal_variances = false; ///< Conditions may scatter differently.

    // The questions.
    bool tests = true; ///< False if it gives fold changes alone.
    bool weighted_contrasts = true;
    bool slopes = true;
    bool slopes_by_condition = true;
    bool overall = true;
    bool interaction = true;
    bool threshold = true;     ///< Its estimates have standard errors that agree with its test.
    bool grouping = true;      ///< It takes -grouping.
    bool single_values = true; ///< One value in a condition is of use.
    bool absences = false;     ///< It tests a protein that a condition lacks.

    // Set by a method whose options narrow the above.
    std::string variant;     ///< Such as "-method welch".
    std::string bars_splits; ///< An option under which null splits would show nothing.
  };

  using Ability = bool Abilities::*;

  /// With the tool's default options. @throws std::invalid_argument if no tool has this name.
  [[nodiscard]] Abilities abilitiesOf(std::string_view tool);

  [[nodiscard]] bool hasAll(const Abilities& abilities, std::span<const Ability> needs);

  /// What a tool needs to take this kind of study at all.
  [[nodiscard]] std::vector<Ability> needsOf(const StudyKind& kind);

  /// The tools that have all these abilities by default, in the order in which we recommend them.
  [[nodiscard]] std::vector<std::string> findTools(std::span<const Ability> needs);

  /// For a remedy: "A, B or C", the tools that have the ability and take this kind of study. Empty if there is none.
  [[nodiscard]] std::string toolsWith(Ability ability, const StudyKind& kind);

  /// "A, B and C", if `last_joint` is "and".
  [[nodiscard]] std::string listTools(std::span<const std::string> tools, std::string_view last_joint);
}
