#include <diffquant/base/Text.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/review/OmittedBatches.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/LeastSquares.h>

#include <algorithm>
#include <map>

namespace DiffQuant
{
  namespace
  {
    constexpr int components_tried = 4;
    constexpr double least_share = 0.02; ///< Of the variance among replicates, for a component to matter.

    /// The surest comes first, and each other one must add to those before it: a date may only repeat the batch.
    std::vector<UnusedColumn> search(Design model, const Matrix& abundances)
    {
      std::vector<UnusedColumn> candidates = listUnusedColumns(model);
      if (candidates.empty()) return {};
      const PrincipalComponents components = principalComponents(residualsOf(abundances, model), components_tried);
      std::vector<UnusedColumn> found;
      while (true)
      {
        const std::vector<Explanation> explanations = explainComponents(model, candidates, components, least_share);
        if (explanations.empty()) return found;
        found.push_back(std::ranges::min(explanations, {}, &Explanation::p).column);
        model = withColumn(std::move(model), found.back());
        std::erase_if(candidates, [&](const UnusedColumn& column) { return column.place == found.back().place; });
      }
    }

    /// A method that leaves the technical runs of a plex apart models them.
    Design withRunBlock(Design design)
    {
      Factor runs;
      for (const Sample& sample : design.samples) runs.category.push_back(findOrAdd(runs.categories, sample.run));
      if (runs.categories.size() > design.plexes().categories.size()) design.blocks.push_back(std::move(runs));
      return withPlexBlock(std::move(design));
    }

    /// Samples that the analysis knows not to be independent, as a block; and the first sample of each category.
    std::pair<Factor, std::vector<int>> findClusters(const Design& design)
    {
      const Subjects subjects(design);
      std::map<int, int> numbers;
      Factor clusters;
      std::vector<int> firsts;
      for (const int cluster : design.random_subjects ? subjects.ofSamples() : subjects.replicatesOfSamples())
      {
        if (numbers.try_emplace(cluster, length(firsts)).second) firsts.push_back(length(clusters.category));
        clusters.category.push_back(numbers[cluster]);
      }
      clusters.categories.resize(firsts.size());
      return {clusters, firsts};
    }

    /// Of unit size, for each sample: one for each category, or the covariate itself.
    std::vector<std::vector<double>> effectsOf(const UnusedColumn& column)
    {
      const Factor* block = std::get_if<Factor>(&column.term);
      if (block == nullptr) return {std::get<Covariate>(column.term).value};
      std::vector<std::vector<double>> effects(block->categories.size(), std::vector<double>(block->category.size()));
      for (int s = 0; s < length(block->category); ++s) effects[block->category[s]][s] = 1;
      return effects;
    }

    /// The contrasts in which a protein that differs by this column alone is expected to have a t statistic beyond 1.
    std::vector<int> findBiased(const Contrasts& contrasts, const UnusedColumn& column, const Design& model)
    {
      const Matrix x = model.modelMatrix();
      const LeastSquares solver(x, column.samples);
      std::vector<LeastSquares::Fit> fits;
      double variance = 0;
      for (std::vector<double>& effect : effectsOf(column))
      {
        const double centre = mean(effect);
        for (double& value : effect) value -= centre;
        variance += fits.emplace_back(solver.fit(effect)).residual_squares / solver.residualDf();
      }
      return indicesWhere(length(contrasts), [&](int k) {
        const auto weights = contrasts[k].isOverall() ? std::nullopt : solver.weigh(model.weightsOf(contrasts[k]));
        if (!weights) return false;
        double squared_bias = 0;
        for (const LeastSquares::Fit& fit : fits) squared_bias += std::pow(dot(*weights, fit.effects), 2);
        return squared_bias > dot(*weights, *weights) * variance;
      });
    }

    bool leavesEstimable(const UnusedColumn& column, const Contrasts& contrasts, const Design& model)
    {
      const Matrix x = withColumn(model, column).modelMatrix();
      const LeastSquares solver(x, column.samples);
      return std::ranges::all_of(contrasts, [&](const Contrast& contrast) { return solver.weigh(model.weightsOf(contrast)).has_value(); });
    }
  }

  std::vector<UnusedColumn> findOmittedBatches(const Design& design, const Matrix& abundances)
  {
    const Design model = withRunBlock(design);
    const auto [clusters, firsts] = findClusters(design);
    if (firsts.size() == design.samples.size()) return search(model, abundances);

    // The F test needs independent samples, so columns are tried between the clusters and within them.
    std::vector<UnusedColumn> found = search(model.select(firsts), abundances.selectRows(firsts));
    std::ranges::move(search(withColumn(model, {.term = clusters}), abundances), std::back_inserter(found));
    std::vector<UnusedColumn> columns = listUnusedColumns(model);
    std::erase_if(columns, [&](const UnusedColumn& column) {
      const auto first = std::ranges::find(found, column.place, &UnusedColumn::place);
      return first == found.end() || first->term.index() != column.term.index();
    });
    return columns;
  }

  void announceOmittedBatch(const UnusedColumn& column, const Design& design, const Contrasts& contrasts, RunLog& log)
  {
    const std::string option = column.option(design);
    const std::string finding =
        fmt::format("The samples differ by the design's column '{}', which the model does not use.", design.columns[column.place]);
    const auto has_said_it = [&](const RunLog::Message& message) {
      return message.text.starts_with(finding) || message.text.find(option + " ") != std::string::npos ||
             message.text.find(option + ",") != std::string::npos;
    };
    if (std::ranges::any_of(log.messages(), has_said_it)) return;

    const Design model = withPlexBlock(design);
    const std::vector<int> biased = findBiased(contrasts, column, model);
    if (biased.empty()) return log.info("{} {} would allow for it, and may find more changes.", finding, option);
    if (leavesEstimable(column, pick(contrasts, biased), model))
      return log.warn("{} It is unevenly spread in {}, so its effect can pass for a change. Give {} unless it is itself an effect of the "
                      "condition.",
                      finding, quoteLabels(contrasts, biased), option);
    log.warn("{} It is confounded with {}, and samples that share a value are not independent, so the p-values may be too small. If "
             "they share an individual, a culture or a preparation, make that their 'subject'.",
             finding, quoteLabels(contrasts, biased));
  }
}
