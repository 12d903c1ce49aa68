#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/DesignEntries.h>
#include <diffquant/design/Factorial.h>
#include <diffquant/design/JointTests.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// What these columns say of each condition, as the categories of a factor over the conditions.
    Factor factorOfConditions(const Design& design, std::span<const int> columns)
    {
      Factor factor{join(pick(design.columns, columns), ".")};
      for (int c = 0; c < length(design.conditions); ++c)
        factor.category.push_back(
            findOrAdd(factor.categories, join(pick(design.samples[design.samplesOf(c).front()].cells, columns), ".")));
      return factor;
    }

    std::vector<int> otherNamingColumns(const Design& design, int column)
    {
      std::vector<int> others = design.naming_columns;
      if (std::erase(others, column) == 0 || others.empty())
        throw Error(Fault::BadOption,
                    "-within {0} needs '{0}' as one of several columns in -condition, and the conditions are named by {1}. Give, for "
                    "example, -condition genotype time -within time.",
                    design.columns[column], quoteList(pick(design.columns, design.naming_columns)));
      return others;
    }
  }

  std::vector<ConditionPair> pairsWithin(const Design& design, const std::string& column, const std::string& control)
  {
    const int index = findDesignColumn({.source = "The design", .columns = design.columns}, column, "-within");
    const Factor compared = factorOfConditions(design, otherNamingColumns(design, index));
    const Factor strata = factorOfConditions(design, std::vector{index});
    const auto is_control = [&](int c) { return design.conditions[c] == control || compared.categories[compared.category[c]] == control; };
    const std::vector<int> all = indices(length(design.conditions));
    if (!control.empty() && std::ranges::none_of(all, is_control))
      throw Error(Fault::BadOption, "-control is '{}'. With -within {}, give one of {}.", control, column,
                  quoteList(compared.categories, 30));

    std::vector<ConditionPair> pairs;
    for (int stratum = 0; stratum < length(strata.categories); ++stratum)
    {
      const std::vector<int> members = indicesWhere(length(all), [&](int c) { return strata.category[c] == stratum; });
      for (const int base : members)
        for (const int c : members) // in the order of the other columns, so that every stratum has the same direction
          if (control.empty() ? compared.category[c] > compared.category[base] : is_control(base) && c != base)
            pairs.push_back({.numerator = c, .denominator = base});
    }
    if (pairs.empty())
      throw Error(Fault::IncompatibleData,
                  "-within {} leaves nothing to compare, since no condition has a partner with the same '{}'. Leave it out.", column,
                  strata.name);
    return pairs;
  }

  Contrast interactionOf(const Design& design)
  {
    const std::vector<int>& columns = design.naming_columns;
    if (columns.size() != 2)
      throw Error(Fault::BadOption, "-interaction needs two columns in -condition, such as -condition genotype time. Here there are {}.",
                  columns.size());
    Contrast interaction{.label = "interaction"};
    for (const int column : columns) interaction.additive_factors.push_back(factorOfConditions(design, std::vector{column}).category);
    if (listDeviations(interaction, length(design.conditions)).empty())
      throw Error(
          Fault::IncompatibleData,
          "-interaction needs all four combinations of two values of '{}' with two of '{}', and the conditions are {}. Leave it out.",
          design.columns[columns[0]], design.columns[columns[1]], quoteList(design.conditions, 30));
    return interaction;
  }
}
