#include <diffquant/base/Text.h>
#include <diffquant/design/NumericColumn.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/review/Hints.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Factors.h>
#include <diffquant/stats/LeastSquares.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr double least_share = 0.05;    ///< Of all variance, for a component to matter.
    constexpr double least_explained = 0.4; ///< Of the component's variance, beyond what the model explains.
    constexpr double significance = 0.001;  ///< Small, since every column is tried on every component.

    /// The model with one more column, on the samples that have a value in it.
    struct Extension
    {
      Design design;
      std::vector<int> rows;
      const char* option = "";
    };

    struct Explanation
    {
      double p = 1;
      int component = 0;
      double explained = 0;
      const char* option = "";
    };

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

    std::vector<Extension> extend(const Design& design, int column)
    {
      const std::vector<int> rows =
          indicesWhere(length(design.samples), [&](int s) { return !lacksNumber(design.samples[s].cells[column]); });
      std::vector<std::string> cells;
      Factor block{.category = std::vector<int>(design.samples.size())};
      for (const int s : rows) block.category[s] = findOrAdd(block.categories, cells.emplace_back(design.samples[s].cells[column]));
      if (block.categories.size() < 2) return {};

      std::vector<Extension> extensions;
      const std::vector<int> subjects = Subjects(design).ofSamples();
      // A column that is in the model as a number, or tells subjects or runs apart that the method models itself.
      const auto is_it = [&](const Covariate& used) { return headerKey(design.columns[column]).ends_with(headerKey(used.name)); };
      const bool modelled = std::ranges::any_of(design.covariates, is_it) ||
                            ((design.random_subjects || hasRepeats(design)) && isNested(block.category, subjects, rows)) ||
                            (hasRepeats(design) && isNested(runsOf(design), block.category, rows));
      if (2 * block.categories.size() <= rows.size() && !modelled)
        extensions.emplace_back(Extension{design, rows, "-blocks"}).design.blocks.push_back(block);
      if (const NumericColumn numbers = readNumericColumn(cells); numbers.bad_cell < 0 && block.categories.size() > 2)
      {
        Covariate covariate{.value = std::vector<double>(design.samples.size(), numbers.values.front())};
        for (int i = 0; i < length(rows); ++i) covariate.value[rows[i]] = numbers.values[i];
        extensions.emplace_back(Extension{design, rows, "-covariates"}).design.covariates.push_back(std::move(covariate));
      }
      return extensions;
    }

    /// By the F test of the added column; the component that it explains most surely.
    Explanation explain(const Design& design, const Extension& wider, const PrincipalComponents& components)
    {
      const Matrix x = design.modelMatrix();
      const Matrix wider_x = wider.design.modelMatrix();
      const LeastSquares without(x, wider.rows);
      const LeastSquares with(wider_x, wider.rows);
      const int added = without.residualDf() - with.residualDf();
      Explanation best;
      for (int c = 0; c < length(components.shares) && components.shares[c] >= least_share && added > 0; ++c)
      {
        const std::vector<double> scores = components.scores.column(c);
        const double left = with.fit(scores).residual_squares;
        const double gain = without.fit(scores).residual_squares - left;
        const Explanation found{fTail(gain / added / (left / with.residualDf()), added, with.residualDf()), c, gain / dot(scores, scores),
                                wider.option};
        if (found.explained >= least_explained && found.p < best.p) best = found;
      }
      return best;
    }

    /// As a shell takes it.
    std::string asArgument(const std::string& name)
    {
      if (std::ranges::all_of(name, [](char c) { return c == '_' || c == '.' || (c > 0 && std::isalnum(c) != 0); })) return name;
      std::string quoted = "'";
      for (const char c : name) quoted += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
      return quoted + "'";
    }
  }

  std::vector<std::string> hintAtUnusedColumns(const Design& design, const PrincipalComponents& components)
  {
    const Design model = withPlexBlock(design);
    std::vector<std::string> hints;
    for (int column = 0; column < length(design.columns); ++column)
    {
      Explanation best;
      for (const Extension& wider : extend(model, column))
        if (const Explanation found = explain(model, wider, components); found.p < best.p) best = found;
      if (best.p >= significance) continue;
      hints.push_back(fmt::format(
          "The column '{}' explains {:.0f} % of principal component {}{} ({:.0f} % of the variance), and the model does "
          "not use it. {} {} would allow for it.",
          design.columns[column], 100 * best.explained, best.component + 1, batchesOf(design).empty() ? "" : " without plexes and blocks",
          100 * components.shares[best.component], best.option, asArgument(design.columns[column])));
    }
    return hints;
  }
}
