#include <diffquant/base/Text.h>
#include <diffquant/model/Abilities.h>

#include <algorithm>
#include <stdexcept>

namespace DiffQuant
{
  namespace
  {
    /// docs/choosing.md shows this table, and tests keep the two alike.
    std::vector<std::pair<std::string, Abilities>> allTools()
    {
      return {{"PrecisionQuant", {.unequal_variances = true, .absences = true}},
              {"ProteinDEqMS", {.unequal_variances = true}},
              {"TMTMixedModel",
               {.ratios = false,
                .label_free = false,
                .ms1_labels = false,
                .protein_tables = false,
                .across_lone_plexes = false,
                .technical_runs = true,
                .overall = false,
                .interaction = false}},
              {"EmpiReQuant",
               {.ratios = false,
                .protein_tables = false,
                .several_plexes = false,
                .across_plexes = false,
                .across_lone_plexes = false,
                .blocks = false,
                .covariates = false,
                .random_subjects = false,
                .weighted_contrasts = false,
                .slopes = false,
                .slopes_by_condition = false,
                .overall = false,
                .interaction = false,
                .single_values = false}},
              {"PeptideSharedLRT",
               {.ratios = false,
                .protein_tables = false,
                .peptides_and_sites = false,
                .across_plexes = false,
                .across_lone_plexes = false,
                .random_subjects = false,
                .slopes_by_condition = false,
                .interaction = false,
                .grouping = false}}};
    }

    Ability abilityFor(LabelKind labels)
    {
      if (labels == LabelKind::None) return &Abilities::label_free;
      return labels == LabelKind::Ms1 ? &Abilities::ms1_labels : &Abilities::isobaric;
    }
  }

  Abilities abilitiesOf(std::string_view tool)
  {
    for (const auto& [name, abilities] : allTools())
      if (name == tool) return abilities;
    throw std::invalid_argument("no such tool");
  }

  bool hasAll(const Abilities& abilities, std::span<const Ability> needs)
  {
    return std::ranges::all_of(needs, [&](Ability need) { return abilities.*need; });
  }

  std::vector<Ability> needsOf(const StudyKind& kind)
  {
    std::vector<Ability> needs{abilityFor(kind.labels)};
    if (kind.holdsRatios()) needs.push_back(&Abilities::ratios);
    if (kind.holdsProteins()) needs.push_back(&Abilities::protein_tables);
    if (kind.level != RowLevel::Protein) needs.push_back(&Abilities::peptides_and_sites);
    return needs;
  }

  std::vector<std::string> findTools(std::span<const Ability> needs)
  {
    std::vector<std::string> tools;
    for (const auto& [name, abilities] : allTools())
      if (hasAll(abilities, needs)) tools.push_back(name);
    return tools;
  }

  std::string toolsWith(Ability ability, const StudyKind& kind)
  {
    std::vector<Ability> needs = needsOf(kind);
    needs.push_back(ability);
    return listTools(findTools(needs), "or");
  }

  std::string listTools(std::span<const std::string> tools, std::string_view last_joint)
  {
    if (tools.size() < 2) return join(tools, "");
    return join(tools.first(tools.size() - 1), ", ") + ' ' + std::string(last_joint) + ' ' + tools.back();
  }
}
