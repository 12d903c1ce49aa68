#include <diffquant/base/Text.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/review/OmittedBatches.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/LeastSquares.h>

#include <algorithm>
#include <map>

namespace DiffQuant
{
  namespace
  {
    constexpr int components_tried = 4;
    constexpr double least_batch_share = 0.02; ///< Of the variance among replicates, for a component to matter.

    /// The surest comes first, and each other one must add to those before it: a date may only repeat the batch.
    std::vector<UnusedColumn> search(Design model, const Matrix& abundances)
    {
      std::vector<UnusedColumn> candidates = listUnusedColumns(model);
      // Every sample has a channel, and they are usually dealt by condition.
      std::erase_if(candidates, [&](const UnusedColumn& column) {
        return model.kind.hasChannels() && lowerCase(model.columns[column.place]) == "channel";
      });
      if (candidates.empty()) return {};
      const PrincipalComponents components = principalComponents(residualsOf(abundances, model), components_tried);
      std::vector<UnusedColumn> found;
      while (true)
      {
        const std::vector<Explanation> explanations = explainComponents(model, candidates, components, least_batch_share);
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
        const auto weights = contrasts[k].isJoint() ? std::nullopt : solver.weigh(model.weightsOf(contrasts[k]));
        if (!weights) return false;
        double squared_bias = 0;
        for (const LeastSquares::Fit& fit : fits) squared_bias += std::pow(dot(*weights, fit.effects), 2);
        return squared_bias > dot(*weights, *weights) * variance;
      });
    }

    /// The share of the samples that have the commonest condition of their category.
    double agreement(const Factor& factor, const Design& design)
    {
      Matrix counts(length(factor.categories), length(design.conditions), 0);
      for (int s = 0; s < length(design.samples); ++s) ++counts(factor.category[s], design.samples[s].condition);
      double agreeing = 0;
      for (int category = 0; category < counts.rows(); ++category) agreeing += std::ranges::max(counts.row(category));
      return agreeing / length(design.samples);
    }

    /// The share of the proteins that the wider model fits better, with p < 0.01 in the F test.
    double shareImproved(const ModelMatrix& narrow, const ModelMatrix& wide, const Matrix& abundances)
    {
      RunningMean share;
      for (int p = 0; p < abundances.columns(); ++p)
      {
        const std::vector<double> y = abundances.column(p);
        const std::vector<int> seen = indicesWhere(length(y), [&](int s) { return !isMissing(y[s]); });
        const LeastSquares without(narrow, seen);
        const LeastSquares with(wide, seen);
        const int added = without.residualDf() - with.residualDf();
        if (added == 0 || with.residualDf() == 0) continue;
        const double left = with.fit(y).residual_squares;
        const double f = (without.fit(y).residual_squares - left) / added / (left / with.residualDf());
        share.add(fTail(f, added, with.residualDf()) < 0.01 ? 1 : 0);
      }
      return share.value();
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

  bool mayBeTrueCondition(const UnusedColumn& column, const Design& design, const Matrix& abundances)
  {
    constexpr double least_agreement = 0.75; // of the samples
    constexpr double most_changed = 0.03;    // of the proteins at p < 0.01
    Factor cells;
    for (const Sample& sample : design.samples) cells.category.push_back(findOrAdd(cells.categories, sample.cells[column.place]));
    if (cells.categories.size() != design.conditions.size() || agreement(cells, design) < least_agreement) return false;

    Design both = design;
    both.blocks.push_back(std::move(cells));
    Design column_alone = both;
    for (Sample& sample : column_alone.samples) sample.condition = 0;
    return shareImproved(column_alone.modelMatrix(), both.modelMatrix(), abundances) < most_changed;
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
