#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/Confounding.h>
#include <diffquant/design/JointTests.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/design/RandomSubjects.h>
#include <diffquant/io/RankWriter.h>
#include <diffquant/prepare/Replicates.h>
#include <diffquant/run/Methods.h>
#include <diffquant/run/Question.h>

#include <algorithm>
#include <functional>

namespace DiffQuant
{
  namespace
  {
    /// When a question calls for an ability.
    struct Rule
    {
      Ability ability;
      Fault fault;
      std::function<std::string(const Question&)> task; ///< Completes "The tool cannot ..."; empty if the question does not ask it.
      std::string other_remedy;                         ///< Besides another tool.
    };

    std::string when(bool asked, const std::string& task)
    {
      return asked ? task : "";
    }

    std::string randomSubjectsTask(const Question& question)
    {
      const std::string reason = needForRandomSubjects(question.design, question.contrasts);
      return when(!reason.empty(), "model random subjects, and would count the samples of one subject as replicates. This study needs "
                                   "random subjects: " +
                                       reason);
    }

    /// Rows of peptides that our mzTab merely passes on are no demand: a tool that tests proteins only warns and goes on.
    std::string levelTask(const Question& question)
    {
      const Measurements& input = question.input;
      const bool demanded = !input.level_inherited || input.sites || question.proteome;
      return when(input.kind.level != RowLevel::Protein && demanded,
                  fmt::format("test {}s, since it tests proteins only", levelName(input.kind.level)));
    }

    Design withJoinedPlexes(Design design)
    {
      RunLog unheard;
      joinPlexesOfSubjects(design, unheard);
      return design;
    }

    std::string severalPlexesTask(const Question& question)
    {
      const std::vector<std::string> plexes = withJoinedPlexes(question.design).plexes().categories;
      if (plexes.size() < 2) return "";
      if (question.design.kind.hasMs1Labels())
        return "test samples that share runs by MS1 labels (SILAC, dimethyl, plexDIA), since it has no model in which the run could be a "
               "block";
      return fmt::format("compare channels of more than one plex, and the design has {}: {}", plexes.size(), quoteList(plexes));
    }

    /// As a tool with every ability would have it. @throws Error if no tool can answer the contrasts.
    Design withSettledModel(Design design, const Contrasts& contrasts)
    {
      RunLog unheard;
      settleModel(design, contrasts, Abilities(), unheard);
      return design;
    }

    /// If only some contrasts lie across plexes, the method tests the others and warns.
    std::string acrossPlexesTask(const Design& given, const Contrasts& contrasts, bool only_if_lone)
    {
      if (given.plexes().categories.size() < 2) return "";
      const Design design = withSettledModel(given, contrasts);
      if (only_if_lone && hasReplicatePlexes(design)) return "";
      const std::vector<int> across = contrastsAcrossPlexes(design, contrasts);
      return when(across.size() == contrasts.size(),
                  fmt::format("test {}: each condition has a plex of its own, and {}", quoteLabels(contrasts, across),
                              only_if_lone ? "one plex cannot show how much plexes vary" : "it compares samples within a plex only"));
    }

    std::string weightedContrastTask(const Question& question)
    {
      for (const Contrast& contrast : question.contrasts)
        if (!contrast.isSlope() && !contrast.asPair())
          return fmt::format("test '{}', which does not compare one condition with one other", contrast.label);
      return "";
    }

    /// The first rule that a tool breaks gives the message and the exit code.
    std::vector<Rule> allRules()
    {
      using enum Fault;
      using Q = const Question&;
      const std::string by_references = "Plexes are then linked through their reference channels (-reference), if they have any.";
      return {
          {&Abilities::threshold, BadOption, [](Q q) { return when(q.threshold, "test against a threshold (-min_log2fc)"); }},
          {&Abilities::slopes, BadOption, [](Q q) { return when(q.design.slopes > 0, "test a slope (-slopes)"); }},
          {&Abilities::slopes_by_condition, BadOption,
           [](Q q) { return when(q.design.hasSlopesByCondition(), "give each condition a slope of its own (-slopes_by_condition)"); }},
          {&Abilities::single_values, BadOption,
           [](Q q) { return when(q.values_in_any, "take -min_values_in any, since it needs two values on each side"); }},
          {&Abilities::ratios, BadOption, [](Q q) { return when(q.design.kind.holdsRatios(), "test ratios against 1 (-ratios)"); }},
          {&Abilities::random_subjects, IncompatibleData, randomSubjectsTask,
           "Give it -subjects random. Or, with -subjects auto, compare either the subjects' means (name the groups alone in -condition) "
           "or samples within subjects (-blocks subject)."},
          {&Abilities::ms1_labels, IncompatibleData,
           [](Q q) {
             return when(q.design.kind.hasMs1Labels(), "test " + q.input.source + ", which has MS1 labels (SILAC, dimethyl, plexDIA)");
           }},
          {&Abilities::label_free, IncompatibleData,
           [](Q q) { return when(!q.design.kind.hasChannels(), "test " + q.input.source + ", which is label-free"); },
           "If it is a table of reporter intensities, add the columns 'plex' and 'channel' to the design."},
          {&Abilities::isobaric, IncompatibleData,
           [](Q q) { return when(q.design.kind.isIsobaric(), "test " + q.input.source + ", which has isobaric labels"); }},
          {&Abilities::grouping, BadOption,
           [](Q q) { return when(q.grouping, "take -grouping, since it keeps every peptide with all its proteins"); },
           "Or leave the option out."},
          {&Abilities::peptides_and_sites, BadOption, levelTask},
          {&Abilities::protein_tables, IncompatibleData,
           [](Q q) { return when(q.design.kind.holdsProteins(), "test " + q.input.source + ", which is a table of proteins"); },
           "Or give the intensities of the peptides or spectra."},
          {&Abilities::several_plexes, IncompatibleData, severalPlexesTask},
          {&Abilities::blocks, BadOption, [](Q q) { return when(!q.design.blocks.empty(), "adjust for -blocks"); }},
          {&Abilities::covariates, BadOption,
           [](Q q) { return when(length(q.design.covariates) > q.design.slopes, "adjust for -covariates"); }},
          {&Abilities::covariates, BadOption, [](Q q) { return when(q.hidden_factors, "adjust for -hidden_factors"); }},
          {&Abilities::unequal_variances, BadOption, [](Q q) { return when(q.unequal_variances, "take -variances auto"); }},
          {&Abilities::weighted_contrasts, BadOption, weightedContrastTask},
          {&Abilities::across_plexes, IncompatibleData,
           [](Q q) { return acrossPlexesTask(withJoinedPlexes(q.design), q.contrasts, false); }, by_references},
          {&Abilities::across_lone_plexes, IncompatibleData, [](Q q) { return acrossPlexesTask(q.design, q.contrasts, true); },
           by_references},
          {&Abilities::overall, BadOption, [](Q q) { return when(q.overall, "test for any difference among the conditions (-overall)"); }},
          {&Abilities::interaction, BadOption, [](Q q) { return when(q.interaction, "test an interaction (-interaction)"); }},
          {&Abilities::tests, BadOption, [](Q q) { return when(q.sets, "test sets (-in_sets), since it makes no tests"); }},
          {&Abilities::tests, BadOption, [](Q q) { return when(q.ranks.has_value(), "rank by tests (-out_ranks), since it makes none"); }},
          {&Abilities::threshold, BadOption,
           [](Q q) { return when(q.subtracts, "test a change less that of its protein (-in_proteome, or an mzTab that has one)"); }}};
    }

    std::optional<Rule> findBrokenRule(const Question& question, const Abilities& abilities)
    {
      for (const Rule& rule : allRules())
        if (!(abilities.*rule.ability) && !rule.task(question).empty()) return rule;
      return std::nullopt;
    }

    std::string describeObstacle(const Rule& rule, const Question& question, const ToolInfo& tool)
    {
      // The variant is to blame only for what the tool can do otherwise.
      const std::string variant = abilitiesOf(tool.name).*rule.ability ? " with " + tool.abilities.variant : "";
      return fmt::format("{}{} cannot {}", tool.name, variant, rule.task(question));
    }

    /// The tools that can answer the whole question, and not only the part that `tool` cannot.
    std::string listAbleTools(const Question& question, const ToolInfo& tool)
    {
      std::vector<std::string> tools = findTools(needsOf(question));
      std::ranges::replace(tools, tool.name, tool.name + " with its default test");
      return listTools(tools, "or");
    }

    void refuseContradictions(const Question& question)
    {
      const Contrasts joint = jointTestsAmong(withJointTests(question.contrasts, question.design, question.overall, question.interaction));
      if (!joint.empty() && question.threshold)
        throw Error(Fault::BadOption, "The test of {} has no fold change that -min_log2fc could apply to. Run the two apart.",
                    joint.front().option());
      if (question.ranks) static_cast<void>(findRankedContrast(question.contrasts, *question.ranks));
    }
  }

  std::vector<Ability> needsOf(const Question& question)
  {
    std::vector<Ability> needs;
    for (const Rule& rule : allRules())
      if (!rule.task(question).empty()) needs.push_back(rule.ability);
    return needs;
  }

  std::string findObstacle(const Question& question, const ToolInfo& tool)
  {
    const std::optional<Rule> rule = findBrokenRule(question, tool.abilities);
    return rule ? describeObstacle(*rule, question, tool) : "";
  }

  void checkQuestion(const Question& question, const ToolInfo& tool)
  {
    const std::optional<Rule> rule = findBrokenRule(question, tool.abilities);
    if (!rule) return refuseContradictions(question);
    static_cast<void>(withSettledModel(question.design, question.contrasts)); // another tool is no remedy for a confounded design
    throw Error(rule->fault, "{}. Use {}.{}{}", describeObstacle(*rule, question, tool), listAbleTools(question, tool),
                rule->other_remedy.empty() ? "" : " ", rule->other_remedy);
  }

  void refuseOptionOfOtherTools(const std::string& option, const std::string& tool)
  {
    std::vector<std::string> owners = findTools({});
    std::erase_if(
        owners, [&](const std::string& other) { return std::ranges::count(makeMethod(other)->bindOptions(), option, &Option::name) == 0; });
    if (!owners.empty() && findName(owners, tool) < 0)
      throw Error(Fault::BadOption, "{} has no option -{}. Leave it out, or use {}.", tool, option, listTools(owners, "or"));
  }

  void settleModel(Design& design, const Contrasts& contrasts, const Abilities& abilities, RunLog& log)
  {
    settleSubjects(design, contrasts, abilities.random_subjects, log);
    refuseConfounding(design, contrasts);
  }
}
