#include <diffquant/base/Shell.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/NumericColumn.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/review/UnusedColumns.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Factors.h>
#include <diffquant/stats/LeastSquares.h>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    constexpr double least_explained = 0.4;
    constexpr double significance = 0.001; ///< Small, since every column is tried on every component.

    /// Only a method that models technical runs leaves them apart.
    bool hasRepeats(const Design& design)
    {
      return !design.samples.front().run.empty() && Subjects(design).repeats().size() < design.samples.size();
    }

    std::vector<int> runsOf(const Design& design)
    {
      std::vector<std::string> names;
      std::vector<int> runs;
      runs.reserve(design.samples.size());
      for (const Sample& sample : design.samples) runs.push_back(findOrAdd(names, sample.run));
      return runs;
    }

    /// Whether the numbers stand for the categories, as steps do for doses.
    bool isRecoded(const Factor& factor, const Covariate& numbers, std::span<const int> rows)
    {
      std::set<double> values;
      std::set<std::pair<int, double>> pairs;
      for (const int s : rows)
      {
        values.insert(numbers.value[s]);
        pairs.emplace(factor.category[s], numbers.value[s]);
      }
      return pairs.size() == values.size() && pairs.size() == factor.categories.size();
    }

    /// The ways in which a column of the design could join the model.
    std::vector<UnusedColumn> readAsTerms(const Design& design, int column)
    {
      const std::string& name = design.columns[column];
      const std::vector<int> rows =
          indicesWhere(length(design.samples), [&](int s) { return !lacksNumber(design.samples[s].cells[column]); });
      std::vector<std::string> cells;
      Factor block{.category = std::vector<int>(design.samples.size())};
      for (const int s : rows) block.category[s] = findOrAdd(block.categories, cells.emplace_back(design.samples[s].cells[column]));
      if (block.categories.size() < 2) return {};

      std::vector<UnusedColumn> terms;
      const std::vector<int> subjects = Subjects(design).ofSamples();
      // A column that is in the model as a number, or tells subjects or runs apart that the method models itself.
      const auto is_it = [&](const Covariate& used) {
        return headerKey(name).ends_with(headerKey(used.column())) || isRecoded(block, used, rows);
      };
      const bool modelled = std::ranges::any_of(design.covariates, is_it) ||
                            ((design.random_subjects || hasRepeats(design)) && isNested(block.category, subjects, rows)) ||
                            (hasRepeats(design) && isNested(runsOf(design), block.category, rows));
      if (2 * block.categories.size() <= rows.size() && !modelled) terms.push_back({column, block, rows});
      if (const NumericColumn numbers = readNumericColumn(cells); numbers.bad_cell < 0 && block.categories.size() > 2)
      {
        Covariate covariate{.value = std::vector<double>(design.samples.size(), numbers.values.front())};
        for (int i = 0; i < length(rows); ++i) covariate.value[rows[i]] = numbers.values[i];
        terms.push_back({column, std::move(covariate), rows});
      }
      return terms;
    }

    int residualDfOn(const Design& model, const std::vector<int>& samples)
    {
      const Matrix x = model.modelMatrix();
      return LeastSquares(x, samples).residualDf();
    }

    Explanation explain(const Design& model, const UnusedColumn& column, const PrincipalComponents& components, double least_share)
    {
      const Matrix x = model.modelMatrix();
      const Matrix wider_x = withColumn(model, column).modelMatrix();
      const LeastSquares without(x, column.samples);
      const LeastSquares with(wider_x, column.samples);
      const int added = without.residualDf() - with.residualDf();
      Explanation best;
      for (int c = 0; c < length(components.shares) && components.shares[c] >= least_share && added > 0; ++c)
      {
        const std::vector<double> scores = components.scores.column(c);
        const double left = with.fit(scores).residual_squares;
        const double gain = without.fit(scores).residual_squares - left;
        const double p = fTail(gain / added / (left / with.residualDf()), added, with.residualDf());
        const double explained = gain / dot(scores, scores);
        if (explained >= least_explained && p < best.p) best = {column, p, c, explained};
      }
      return best;
    }
  }

  std::string UnusedColumn::option(const Design& design) const
  {
    return fmt::format("{} {}", std::holds_alternative<Factor>(term) ? "-blocks" : "-covariates", asShellArgument(design.columns[place]));
  }

  std::vector<UnusedColumn> listUnusedColumns(const Design& model)
  {
    std::vector<UnusedColumn> columns;
    for (int place = 0; place < length(model.columns); ++place)
      for (UnusedColumn& column : readAsTerms(model, place))
        if (residualDfOn(withColumn(model, column), column.samples) < residualDfOn(model, column.samples))
          columns.push_back(std::move(column));
    return columns;
  }

  Design withColumn(Design design, const UnusedColumn& column)
  {
    if (const Factor* block = std::get_if<Factor>(&column.term)) design.blocks.push_back(*block);
    else design.covariates.push_back(std::get<Covariate>(column.term));
    return design;
  }

  std::vector<Explanation> explainComponents(const Design& model, std::span<const UnusedColumn> candidates,
                                             const PrincipalComponents& components, double least_share)
  {
    std::vector<Explanation> best(model.columns.size());
    for (const UnusedColumn& column : candidates)
      if (Explanation found = explain(model, column, components, least_share); found.p < best[column.place].p)
        best[column.place] = std::move(found);
    std::erase_if(best, [](const Explanation& explanation) { return explanation.p >= significance; });
    return best;
  }
}
