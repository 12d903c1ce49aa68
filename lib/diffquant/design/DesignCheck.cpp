#include <diffquant/base/Text.h>
#include <diffquant/design/DesignCheck.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/design/RandomSubjects.h>
#include <diffquant/design/ReagentSets.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/stats/Descriptive.h>

#include <set>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    std::string describeSlope(const Covariate& slope)
    {
      const std::string change = fmt::format("the change per {} of '{}'", slope.unit.empty() ? "unit" : "1 " + slope.unit, slope.column());
      if (slope.part)
        return fmt::format("{} in each condition; the conditions are compared at its mean, {:.4g}", change, slope.part->centre);
      const auto [least, greatest] = std::ranges::minmax(presentValues(slope.value));
      return fmt::format("{}, which runs from {:g} to {:g}", change, least, greatest);
    }

    bool isCompared(int condition, const Contrasts& contrasts)
    {
      return contrasts.empty() || std::ranges::any_of(contrasts, [&](const Contrast& contrast) { return contrast.involves(condition); });
    }

    void announceSlopes(const Design& design, RunLog& log)
    {
      const int per_column = design.hasSlopesByCondition() ? length(design.conditions) : 1;
      for (int k = 0; k < design.slopes; k += per_column) log.info("Slope: log2FC is {}.", describeSlope(design.covariates[k]));
      if (design.slopes > 0 && design.conditions.size() > 1 && per_column == 1)
        log.info("A slope is taken to be the same in all conditions. -slopes_by_condition gives each its own, and tests their difference.");
    }

    std::string describeWeights(const Contrast& contrast, const Design& design)
    {
      if (contrast.isSlope() && contrast.by_condition.empty()) return describeSlope(design.covariates[contrast.slope]);
      std::vector<std::string> terms;
      for (const auto [slope, weight] : contrast.slopeTerms())
        terms.push_back(fmt::format("{:+.4g} * the slope of {}", weight, design.covariates[slope].name));
      for (int c = 0; c < length(design.conditions); ++c)
        if (contrast.weights[c] != 0) terms.push_back(fmt::format("{:+.4g} * {}", contrast.weights[c], design.conditions[c]));
      return join(terms, " ") + (contrast.sumOfWeights() != 0 ? ", against a log2 ratio of 0" : "");
    }
  }

  void explainDesign(const Design& design, const Contrasts& contrasts, RunLog& log)
  {
    const Subjects subjects(design);
    for (int c = 0; c < length(design.conditions); ++c)
    {
      std::set<std::string> plexes;
      std::set<int> fractions;
      const std::vector<int> samples = design.samplesOf(c);
      const int replicates = subjects.countReplicates(samples);
      for (const int s : samples)
      {
        const Sample& sample = design.samples[s];
        if (!sample.plex.empty()) plexes.insert(sample.plex);
        std::set<int> own;
        for (const ColumnRef& source : sample.sources) own.insert(source.fraction);
        fractions.insert(length(own));
      }
      const std::string range =
          fractions.size() == 1 ? std::to_string(*fractions.begin()) : fmt::format("{} to {}", *fractions.begin(), *fractions.rbegin());
      log.info("Condition '{}': samples {}, subjects {}, plexes {}, fractions per sample {}.", design.conditions[c], samples.size(),
               replicates, plexes.size(), range);
    }
    const char* allowance = design.kind.hasMs1Labels() ? ", allowing for the runs" : ", allowing for the plexes";
    log.info("Model: {}{}.", mixedFormula(design), design.plexes().categories.size() > 1 ? allowance : "");
    for (const Contrast& contrast : contrasts) log.info("Contrast '{}': {}.", contrast.label, describeWeights(contrast, design));
  }

  void reviewDesign(const Design& design, const Contrasts& contrasts, RunLog& log)
  {
    const Subjects subjects(design);
    const bool biological = subjects.hasBiologicalReplicates(design.testedSamples()); // else warnOfTechnicalVariationAlone speaks
    std::vector<std::string> single;
    for (int c = 0; c < length(design.conditions); ++c)
    {
      const std::vector<int> samples = design.samplesOf(c);
      if (samples.size() != 1 && !(biological && subjects.countReplicates(samples) == 1)) continue;
      if (!isCompared(c, contrasts))
        log.info("The condition '{}' lacks replicates, which matters only to -overall and -interaction, as no contrast compares it.",
                 design.conditions[c]);
      else if (samples.size() == 1) single.push_back(design.conditions[c]);
      else log.warn("The condition '{}' has no biological replicates.", design.conditions[c]);
    }
    if (design.testedSamples().size() == design.conditions.size())
      log.warn("The conditions have no replicates, so the results hold for these samples alone.");
    else if (!single.empty())
      log.warn("The {} {} {} no replicates. A comparison then holds for that one sample only, and borrows the variance of the others.",
               single.size() > 1 ? "conditions" : "condition", quoteList(single), single.size() > 1 ? "have" : "has");
    announceSlopes(design, log);
    if (const std::vector<int> across = contrastsAcrossPlexes(design, contrasts); !across.empty())
      log.warn("{0} is confounded with '{1}': its conditions share no {1}, so only reference channels can link them.",
               quoteLabels(contrasts, across), design.plexes().name);
    warnOfReagentSets(design, log);
  }
}
