// The table of abilities, the list of methods and the manual must agree.

#include <support/Matchers.h>

#include <diffquant/base/Text.h>
#include <diffquant/run/Methods.h>
#include <diffquant/run/Request.h>

#include <algorithm>
#include <fstream>
#include <map>

using namespace DiffQuant;
using Texts = std::vector<std::string>;

namespace
{
  const std::map<std::string, Ability> rows_of_manual{
      {"Label-free", &Abilities::label_free},
      {"Isobaric", &Abilities::isobaric},
      {"MS1 labels", &Abilities::ms1_labels},
      {"Protein tables", &Abilities::protein_tables},
      {"`-ratios`", &Abilities::ratios},
      {"Peptides, sites and `-in_proteome`", &Abilities::peptides_and_sites},
      {"Several plexes", &Abilities::several_plexes},
      {"Conditions that share no plex", &Abilities::across_plexes},
      {"The same with one plex for each condition", &Abilities::across_lone_plexes},
      {"`-blocks`", &Abilities::blocks},
      {"`-covariates` and `-hidden_factors`", &Abilities::covariates},
      {"`-subjects random`", &Abilities::random_subjects},
      {"`-variances auto`", &Abilities::unequal_variances},
      {"Technical replicates in the model", &Abilities::technical_runs},
      {"Contrasts of more than two conditions", &Abilities::weighted_contrasts},
      {"`-slopes`", &Abilities::slopes},
      {"`-slopes_by_condition`", &Abilities::slopes_by_condition},
      {"`-overall`", &Abilities::overall},
      {"`-interaction`", &Abilities::interaction},
      {"`-min_log2fc`", &Abilities::threshold},
      {"`-grouping`", &Abilities::grouping},
      {"A single value in a condition, and `-min_values_in any`", &Abilities::single_values},
      {"Proteins absent from a condition", &Abilities::absences}};

  /// The cells of the table under "What each can do"; its empty corner is left out.
  std::vector<Texts> readManual()
  {
    std::ifstream page(DIFFQUANT_DOCS "/choosing.md");
    std::vector<Texts> rows;
    bool inside = false;
    for (std::string line; std::getline(page, line);)
    {
      if (line.starts_with("## ")) inside = line == "## What each can do";
      if (inside && line.starts_with("| ")) rows.push_back(split(line, '|'));
    }
    return rows;
  }
}

TEST(Abilities, AreThoseOfTheManualsTable)
{
  const std::vector<Texts> rows = readManual();
  const Texts tools = findTools({});
  ASSERT_EQ(rows.size(), rows_of_manual.size() + 2); // the header, and "What it tests"
  ASSERT_EQ(rows.front(), tools);
  for (const Texts& row : std::span(rows).subspan(2))
    for (int t = 0; t < length(tools); ++t)
    {
      const bool able = makeMethod(tools[t])->info().abilities.*rows_of_manual.at(row.front());
      EXPECT_TRUE(row.at(t + 1).starts_with(able ? "yes" : "no")) << tools[t] << ": " << row.front();
    }
}

TEST(Abilities, AreListedForEveryMethodAndMatchItsOptions)
{
  EXPECT_EQ(findTools({}).size(), makeMethods().size());
  for (const std::unique_ptr<Method>& method : makeMethods())
    EXPECT_EQ(abilitiesOf(method->info().name).overall, std::ranges::count(method->bindOptions(), "overall", &Option::name) > 0);
}

TEST(Abilities, ARemedyNamesOnlyToolsThatTakeTheStudy)
{
  EXPECT_EQ(toolsWith(&Abilities::random_subjects, {}), "PrecisionQuant or ProteinDEqMS");
  EXPECT_EQ(toolsWith(&Abilities::random_subjects, {.labels = LabelKind::Isobaric}), "PrecisionQuant, ProteinDEqMS or TMTMixedModel");
  EXPECT_EQ(toolsWith(&Abilities::absences, {}), "PrecisionQuant");
  EXPECT_EQ(toolsWith(&Abilities::technical_runs, {.features = FeatureKind::Proteins}), "");
}

TEST(Option, IsNotPassedToTheProteomeUnlessItSaysSo)
{
  bool value = false;
  EXPECT_EQ(Option::flag("new", value, "").scope, Option::Scope::OneFile);
}
