#include <diffquant/base/Error.h>
#include <diffquant/design/ResolveDesign.h>
#include <diffquant/methods/deqms/Model.h>

#include <algorithm>
#include <array>

namespace DiffQuant
{
  namespace
  {
    struct Wording
    {
      std::string_view name;
      std::string_view test;
    };

    const Wording& wordingOf(ProteinTest test)
    {
      static constexpr std::array<Wording, 7> wordings{{
          {"DEqMS",
           "t tests whose variances were moderated by a prior that depends on the number of peptides or spectra (DEqMS; Zhu et al. 2020)"},
          {"limma", "moderated t tests (limma; Smyth 2004)"},
          {"limma-trend", "moderated t tests with a prior that depends on the mean level (limma-trend; Smyth 2004)"},
          {"limma-robust", "moderated t tests with a robust prior (limma; Phipson et al. 2016)"},
          {"ANOVA", "ordinary t tests"},
          {"Student", "Student's t test"},
          {"Welch", "Welch's t test"},
      }};
      return wordings.at(static_cast<std::size_t>(test));
    }

    void refuseIf(bool condition, std::string_view message)
    {
      if (condition) throw Error(Fault::BadOption, "{}", message);
    }

    bool isPair(const Contrast& contrast)
    {
      return std::ranges::count(contrast.weights, 1) == 1 && std::ranges::count(contrast.weights, 0) + 2 == length(contrast.weights);
    }
  }

  bool comparesTwoGroups(ProteinTest test)
  {
    return test == ProteinTest::Student || test == ProteinTest::Welch;
  }

  std::string methodName(ProteinTest test)
  {
    return std::string(wordingOf(test).name);
  }

  void checkDeqmsOptions(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const DeqmsOptions& options)
  {
    const MatrixOptions& matrix = options.matrix;
    const bool counts_chosen = matrix.count != CountRule::Rows || matrix.plex_count != PlexCount::Min;
    refuseIf(options.test != ProteinTest::Deqms && (counts_chosen || options.curve != CountCurve::Loess),
             "-fit, -count and -plex_count shape the prior of -method deqms alone. Leave them out.");
    refuseIf(
        experiment.protein_level && (counts_chosen || (matrix.summary != ProteinSummary::Auto && matrix.summary != ProteinSummary::Ratio)),
        "-summary (except ratio), -count and -plex_count need peptides, and the input holds proteins with their counts. Leave them out.");
    refuseIf(matrix.plex_count != PlexCount::Min && (design.plexes().levels.size() < 2 || matrix.count != CountRule::Rows),
             "-plex_count combines the -count rows of several plexes, and has no use otherwise. Leave it out.");
    if (!comparesTwoGroups(options.test)) return;
    refuseIf(!design.blocks.empty() || !design.covariates.empty() || options.overall || !std::ranges::all_of(contrasts, isPair),
             "Student's and Welch's tests compare two groups and nothing else. For -blocks, -covariates, -overall or weighted contrasts "
             "use -method anova, limma or deqms.");
  }

  Normalization chooseNormalization(const Catalog& catalog, const NormalizationOptions& options, RunLog& log)
  {
    const auto proteins = std::ranges::count(catalog.groups, Issue::None, &ProteinGroup::issue);
    if (options.method != Normalization::Auto || !options.constant_proteins.empty() || proteins >= 5) return options.method;
    log.warn("Normalisation: none, since it takes at least 5 proteins and there are {}. Differences in loading count as changes.",
             proteins);
    return Normalization::None;
  }

  Design chooseModel(const Design& design, const Contrasts& contrasts, ProteinTest test, ProteinSummary summary, RunLog& log)
  {
    Design model = design.select(design.testedSamples());
    const Factor plexes = model.plexes();
    if (plexes.levels.size() < 2 || std::ranges::count(model.blocks, plexes.level, &Factor::level) > 0) return model;
    Design blocked = model;
    blocked.blocks.push_back(plexes);
    const bool estimable = isEstimable(blocked, contrasts);
    if (estimable && !comparesTwoGroups(test)) return blocked;
    if (!estimable && (summary == ProteinSummary::Sweep || summary == ProteinSummary::Polish))
      throw Error(
          Fault::IncompatibleData,
          "The design is confounded: 'plex' changes whenever the condition does, and {} removes all differences between plexes. "
          "Name the reference channels with -reference and use -summary ratio, or choose -contrasts between conditions that share a plex.",
          describeSummary(summary));
    if (estimable) log.warn("This test cannot adjust for the plexes; -method anova, limma and deqms do.");
    else
      log.warn(
          "The plexes are confounded with the conditions and cannot enter the model, so differences between plexes count as changes{}.",
          summary == ProteinSummary::Ratio ? "" : "; with reference channels, -summary ratio removes most of them");
    return model;
  }

  std::string describeDeqms(const Design& model, const DeqmsOptions& options, ProteinSummary summary)
  {
    const NormalizationOptions& normalization = options.matrix.normalization;
    const std::string levelled =
        normalization.method == Normalization::None
            ? "not normalised"
            : fmt::format("normalised by the {} of {}", normalization.method == Normalization::Median ? "median" : "mode",
                          normalization.constant_proteins.empty() ? "each sample" : "proteins known to be constant");
    return fmt::format("{} levels were obtained by {} on the log2 scale and {}; missing values were not imputed. {} with {}.",
                       options.peptide_level ? "Peptide" : "Protein",
                       summary == ProteinSummary::Auto ? "taking the input's protein intensities" : describeSummary(summary), levelled,
                       comparesTwoGroups(options.test)
                           ? "Conditions were compared"
                           : fmt::format("A linear model ({}) was fitted to each, and contrasts were assessed", model.formula()),
                       wordingOf(options.test).test);
  }
}
