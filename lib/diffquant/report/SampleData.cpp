#include <diffquant/base/Shell.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/report/SampleData.h>
#include <diffquant/review/Drift.h>
#include <diffquant/review/Findings.h>
#include <diffquant/review/Hints.h>
#include <diffquant/review/Variation.h>
#include <diffquant/stats/Clustering.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Factors.h>
#include <diffquant/testing/Corrected.h>

#include <array>
#include <set>

namespace DiffQuant::Report
{
  namespace
  {
    constexpr int most_correlated = 150; ///< Samples; more cannot be told apart on a screen.

    std::string groupOf(const Design& design, const Sample& sample)
    {
      if (sample.role == Sample::Role::Tested) return design.conditions[sample.condition];
      return sample.role == Sample::Role::Reference ? "(reference)" : "(empty)";
    }

    /// `NumberColumn`
    Json describeNumbers(const Covariate& column)
    {
      return {{"title", column.name},
              {"unit", column.unit},
              {"values", each(column.value, [](double value) { return significant(value, 12); })}};
    }

    /// A slope's values are the model's own. Another column needs three values to make an axis.
    Json listNumberColumns(const Design& design)
    {
      Json columns = Json::array();
      std::set<std::string> titles;
      for (int k = 0; k < design.slopes; k += design.hasSlopesByCondition() ? length(design.conditions) : 1)
      {
        Covariate whole = design.covariates[k];
        whole.name = design.covariates[k].column();
        for (const int s : design.testedSamples())
          if (whole.part) whole.value[s] = design.covariates[k + design.samples[s].condition].value[s];
        titles.insert(whole.name);
        columns.push_back(describeNumbers(whole));
      }
      for (int c = 0; c < length(design.columns); ++c)
      {
        const std::optional<Covariate> column = readNumbersOfSamples(design, c);
        if (!column || titles.contains(column->name)) continue;
        const std::vector<double> values = presentValues(column->value);
        if (std::set(values.begin(), values.end()).size() > 2) columns.push_back(describeNumbers(*column));
      }
      return columns;
    }

    /// Whether each category has at most one sample of each condition, and some have several conditions. A plex is no pair.
    bool pairsSamples(const Factor& block, const Design& design)
    {
      const std::vector<int> tested = design.testedSamples();
      std::set<std::pair<int, int>> cells;
      for (const int s : tested) cells.emplace(block.category[s], design.samples[s].condition);
      const bool plexes = design.kind.isIsobaric() && isNested(design.plexes().category, block.category, tested);
      return cells.size() == tested.size() && block.categories.size() < tested.size() && !plexes;
    }

    /// The subjects if they recur, or a block that pairs the samples; else null.
    Json describePairs(const Design& design)
    {
      const Subjects subjects(design);
      const bool recur = (subjects.countRecurring() > 0 || subjects.hasVisits()) &&
                         (subjects.arePaired() || design.random_subjects || !subjects.areNumberedPerCondition());
      for (const Factor& block : design.blocks)
        if (recur ? subjects.areCategoriesOf(block) : pairsSamples(block, design))
          return {{"title", block.name}, {"values", block.category}};
      return recur ? Json{{"title", "subject"}, {"values", subjects.ofSamples()}} : Json();
    }

    /// What correctAbundances takes out.
    std::vector<std::string> listNuisances(const Design& design)
    {
      std::vector<std::string> names;
      for (const Factor& block : withPlexBlock(design).blocks) names.push_back(block.name);
      if (names.empty() && length(design.covariates) == design.slopes && hasNuisance(design)) names.emplace_back("run");
      for (const Covariate& covariate : std::span(design.covariates).subspan(design.slopes)) names.push_back(covariate.name);
      return names;
    }

    Json describeLikeness(const PrincipalComponents& components, const Matrix& correlated)
    {
      return {{"scores", fixedRows(components.scores)},
              {"shares", fixedList(components.shares)},
              {"correlations", fixedRows(correlations(correlated), 4)}};
    }

    /// `Variation[]`
    Json describeVariation(const Matrix& abundances, const Design& design, double widening)
    {
      return each(coefficientsOfVariation(abundances, design, widening), [](const std::vector<double>& sorted) {
        const auto percentile = [&](double p) { return sorted.empty() ? Json() : fixed(100 * quantileOfSorted(sorted, p), 1); };
        return Json{{"proteins", sorted.size()}, {"quantiles", each(std::array{0.05, 0.25, 0.5, 0.75, 0.95}, percentile)}};
      });
    }

    /// `Drift`, or null.
    Json describeDrift(const Design& design, const SampleSpace& space)
    {
      const std::optional<Covariate> order = findRunOrder(design);
      if (!order) return {};
      const Drift drift = measureDrift(design, space, *order);
      return {{"order", describeNumbers(*order)}, {"argument", asShellArgument(order->name)},
              {"tested", drift.tested},           {"drifting", drift.drifting},
              {"modelled", drift.modelled},       {"inSequence", drift.in_sequence}};
    }
  }

  Json listSamples(const Results& results, const FeatureView& features, const Contamination& contamination)
  {
    const std::vector<IntensitySpread> spreads = features.spreads();
    return each(indices(length(spreads)), [&](int s) {
      const Sample& sample = results.design.samples[s];
      return Json{{"name", sample.name},
                  {"condition", groupOf(results.design, sample)},
                  {"plex", sample.plex},
                  {"run", sample.run},
                  {"cells", sample.cells},
                  {"quantiles", fixedList(spreads[s].quantiles)},
                  {"shift", fixed(features.shifts()[s])},
                  {"features", spreads[s].present},
                  {"possibleFeatures", spreads[s].possible},
                  {"contaminants", fixed(100 * contamination.shareOf(sample), 2)},
                  {"proteins", countPresent(results.abundances.column(s))}};
    });
  }

  Json describeLayout(const Design& design)
  {
    return {{"numbers", listNumberColumns(design)}, {"pairs", describePairs(design)}, {"nuisances", listNuisances(design)}};
  }

  Json describeQuality(const Results& results, const SampleSpace& space, const std::optional<Matrix>& corrected)
  {
    const SampleReview review = reviewSamples(results, space);
    const SampleSpace few = length(space.samples) > most_correlated ? chooseSampleSpace(results, most_correlated) : space;
    const auto describeFinding = [](const Finding& finding) { return Json{{"sample", finding.sample}, {"text", finding.text}}; };
    const auto adjust = [&](const SampleSpace& part) { return withoutBatches(part.abundances, results.design.select(part.samples)); };
    const bool batches = !batchesOf(results.design).empty();
    const PrincipalComponents as_tested = principalComponents(space.abundances, 4);
    const PrincipalComponents adjusted = batches ? principalComponents(adjust(space), 4) : as_tested;
    const Design tested = results.design.select(results.design.testedSamples());
    return {{"findings", each(review.findings, describeFinding)},
            {"hints", hintAtUnusedColumns(results.design.select(space.samples), adjusted)},
            {"judged", review.judged},
            {"scope", review.scope},
            {"samples", space.samples},
            {"proteins", space.abundances.columns()},
            {"correlated", few.samples},
            {"asTested", describeLikeness(as_tested, few.abundances)},
            {"withoutBatches", batches ? describeLikeness(adjusted, adjust(few)) : Json()},
            {"variation", describeVariation(results.abundances, results.design, 1)},
            {"correctedVariation", corrected ? describeVariation(*corrected, tested, wideningAfterCorrection(tested)) : Json()},
            {"drift", describeDrift(results.design, space)}};
  }
}
