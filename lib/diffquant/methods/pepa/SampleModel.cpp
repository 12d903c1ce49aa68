#include <diffquant/design/Contrasts.h>
#include <diffquant/methods/pepa/SampleModel.h>
#include <diffquant/stats/UnionFind.h>

#include <algorithm>
#include <numeric>
#include <set>

namespace DiffQuant::Pepa
{
  namespace
  {
    constexpr double least_size = 1e-7; ///< Of what a column adds to a fit. Columns are of order 1, so an absolute limit serves.

    /// Z and C over all samples of the design, one row per column; and the factors that lie within Z.
    struct Columns
    {
      Matrix free;
      Matrix tested;
      std::vector<std::vector<int>> factors;
    };

    Columns splitOffSlopes(const Design& design)
    {
      Columns columns{design.modelMatrix().transposed(), {}, {{}}};
      std::vector<int> slopes(design.slopes);
      std::iota(slopes.begin(), slopes.end(), length(design.conditions));
      columns.tested = columns.free.selectRows(slopes);
      for (const int slope : slopes) std::ranges::fill(columns.free.row(slope), 0);
      for (const Sample& sample : design.samples) columns.factors[0].push_back(sample.condition);
      return columns;
    }

    Columns splitDesign(const Design& design, const Contrast& contrast)
    {
      const std::vector<double>& weights = contrast.weights;
      const int conditions = length(design.conditions);
      const int samples = length(design.samples);
      Columns columns{
          design.modelMatrix().transposed(), Matrix(contrast.isJoint() ? conditions - 1 : 1, samples, 0), {std::vector<int>(samples, -1)}};
      const double squares = simdDot(weights, weights);
      for (const int s : design.testedSamples())
      {
        const int own = design.samples[s].condition;
        if (contrast.isJoint())
        {
          columns.free(own, s) = 0;
          if (own > 0) columns.tested(own - 1, s) = 1;
          continue;
        }
        // Z keeps every pattern of the conditions' means whose contrast is 0.
        columns.tested(0, s) = weights[own] / squares;
        for (int c = 0; c < conditions; ++c) columns.free(c, s) -= weights[c] * columns.tested(0, s);
        if (weights[own] == 0) columns.factors[0][s] = own;
      }
      return columns;
    }

    void reshape(Matrix& matrix, int rows, int columns)
    {
      if (matrix.rows() != rows || matrix.columns() != columns) matrix = Matrix(rows, columns);
    }

    std::span<double> segment(std::span<double> values, const SampleSet& set, int category)
    {
      return values.subspan(set.segments[category], set.segments[category + 1] - set.segments[category]);
    }

    /// Writes what the fit so far leaves of `column`, on the observed samples.
    void takeResiduals(std::span<const double> column, const SampleSet& set, Regression& fit, std::span<double> left)
    {
      for (int i = 0; i < length(left); ++i) left[i] = column[i] * fit.mask[i];
      for (int category = 0; category + 1 < length(set.segments); ++category)
      {
        const std::span<const double> unit = segment(fit.categories, set, category);
        addScaled(segment(left, set, category), -simdDot(unit, segment(left, set, category)), unit);
      }
      for (int v = 0; v < fit.vectors; ++v) addScaled(left, -simdDot(fit.basis.row(v), left), fit.basis.row(v));
    }

    /// Starts the fit of the samples in `fit.mask` with the categories alone.
    void fitCategories(const SampleSet& set, Regression& fit)
    {
      fit.categories = fit.mask;
      fit.free_rank = fit.vectors = 0;
      reshape(fit.basis, set.free.rows() + set.tested.rows(), length(set.samples));
      for (int category = 0; category + 1 < length(set.segments); ++category)
      {
        const std::span<double> unit = segment(fit.categories, set, category);
        const double count = simdDot(unit, unit);
        if (count == 0) continue;
        const double size = 1 / std::sqrt(count);
        for (double& value : unit) value *= size;
        ++fit.free_rank;
      }
    }

    /// One step of Gram-Schmidt; false if the column adds nothing.
    bool fitColumn(std::span<const double> column, const SampleSet& set, Regression& fit)
    {
      const std::span<double> next = fit.basis.row(fit.vectors);
      takeResiduals(column, set, fit, next);
      const double size = std::sqrt(simdDot(next, next));
      if (size < least_size) return false;
      for (double& value : next) value /= size;
      ++fit.vectors;
      ++fit.free_rank;
      return true;
    }

    SampleSet makeSet(std::vector<int> samples, const Columns& columns)
    {
      const auto categories = [&](const std::vector<int>& factor) {
        std::set<int> seen;
        for (const int s : samples) seen.insert(factor[s]);
        return seen.size();
      };
      const std::vector<int>& factor = *std::ranges::max_element(columns.factors, {}, categories);
      std::ranges::stable_sort(samples, {}, [&](int s) { return factor[s]; });
      SampleSet set{samples, {}, columns.free.selectColumns(samples), columns.tested.selectColumns(samples)};
      for (int i = 0; i <= length(samples); ++i)
        if (i == 0 || i == length(samples) || factor[samples[i]] != factor[samples[i - 1]]) set.segments.push_back(i);

      // A column that adds nothing with all samples present adds nothing with some of them.
      Regression complete;
      complete.mask.assign(samples.size(), 1);
      fitCategories(set, complete);
      std::vector<int> needed;
      for (int c = 0; c < set.free.rows(); ++c)
        if (fitColumn(set.free.row(c), set, complete)) needed.push_back(c);
      set.free = set.free.selectRows(needed);
      return set;
    }

    double scaleOf(const Design& design, const Contrast& contrast)
    {
      double scale = 0;
      for (const double weight : design.weightsOf(contrast)) scale += std::max(0.0, weight);
      return scale;
    }

    /// Greville's update of an earlier coefficient and its adjusted column, when the fit gains the orthogonal `column` with the
    /// coefficient `added`. `link` is the earlier coefficient of the regression of the new column on the fit before it.
    void adjustFor(std::span<const double> column, Coefficient added, double link, std::span<double> adjusted, Coefficient& earlier)
    {
      const double information = 1 / (1 / earlier.information + link * link / added.information);
      const double kept = information / earlier.information;
      for (double& value : adjusted) value *= kept;
      addScaled(adjusted, -link * information / added.information, column);
      earlier = {earlier.change - link * added.change, information};
    }

    /// Adds column `c` of C, after those before it. The basis of C starts at the vector `first`.
    void fitTestedColumn(int c, int first, Regression& fit)
    {
      thread_local std::vector<double> links;
      const std::span<double> column = fit.adjusted.row(c);
      links.assign(c, 0);
      for (int i = 0; i < c; ++i)
        if (fit.coefficients[i].information > 0) links[i] = simdDot(fit.adjusted.row(i), column) / fit.coefficients[i].information;
      for (int v = first; v < fit.vectors; ++v) addScaled(column, -simdDot(fit.basis.row(v), column), fit.basis.row(v));
      const double information = simdDot(column, column);
      const double size = std::sqrt(information);
      if (size < least_size) // the column is a sum of others, and none of these can be told from the rest
      {
        for (int i = 0; i < c; ++i)
          if (std::abs(links[i]) * std::sqrt(fit.coefficients[i].information) >= least_size) fit.coefficients[i] = {};
        return;
      }
      fit.coefficients[c] = {simdDot(column, fit.residuals) / information, information};
      addScaled(fit.residuals, -fit.coefficients[c].change, column);
      std::ranges::transform(column, fit.basis.row(fit.vectors++).begin(), [size](double value) { return value / size; });
      for (int i = 0; i < c; ++i)
        if (links[i] != 0) adjustFor(column, fit.coefficients[c], links[i], fit.adjusted.row(i), fit.coefficients[i]);
    }

    /// For each run, the first run with which it is linked by tested samples.
    std::vector<int> linkRuns(const Experiment& experiment, const Design& design)
    {
      UnionFind linked(length(experiment.runs));
      std::vector<int> holder(design.samples.size(), -1);
      for (int b = 0; b < length(experiment.runs); ++b)
        for (const int s : experiment.runs[b].samples)
        {
          if (design.samples[s].condition < 0) continue;
          if (holder[s] >= 0) linked.unite(holder[s], b);
          holder[s] = b;
        }
      std::vector<int> first = indices(length(experiment.runs));
      for (int& b : first) b = linked.find(b);
      return first;
    }
  }

  void Regression::fitChanges()
  {
    const int first = vectors;
    coefficients.assign(adjusted.rows(), {});
    for (int c = 0; c < adjusted.rows(); ++c) fitTestedColumn(c, first, *this);
    rank = free_rank + vectors - first;
  }

  SampleModel::SampleModel(const Experiment& experiment, const Design& design, const RunOffsets& offsets, const Contrast& contrast)
      : experiment_(experiment), offsets_(offsets), set_of_run_(experiment.runs.size()), places_(experiment.runs.size())
  {
    if (!contrast.isSlope()) scales_ = {scaleOf(design, contrast)};
    else
      for (int k = 0; k < design.slopes; ++k) scales_.push_back(scaleOf(design, contrastOfSlope(design, k)));
    Contrast unit = contrast;
    for (double& weight : unit.weights) weight /= scale();
    Columns columns = contrast.isSlope() ? splitOffSlopes(design) : splitDesign(design, unit);
    for (const Factor& block : design.blocks) columns.factors.push_back(block.category);

    const std::vector<int> first = linkRuns(experiment, design);
    std::vector<std::set<int>> members;
    for (int b = 0; b < length(first); ++b)
    {
      if (first[b] == b) members.emplace_back();
      set_of_run_[b] = first[b] == b ? length(members) - 1 : set_of_run_[first[b]];
      for (const int s : experiment.runs[b].samples)
        if (design.samples[s].condition >= 0) members[set_of_run_[b]].insert(s);
    }
    std::vector<int> position(design.samples.size(), -1);
    for (const std::set<int>& samples : members)
    {
      const SampleSet& made = sets_.emplace_back(makeSet({samples.begin(), samples.end()}, columns));
      for (int i = 0; i < length(made.samples); ++i) position[made.samples[i]] = i;
    }
    for (int b = 0; b < length(first); ++b)
      for (int c = 0; c < length(experiment.runs[b].samples); ++c)
        if (const int place = position[experiment.runs[b].samples[c]]; place >= 0) places_[b].push_back({c, place});
  }

  void SampleModel::fitNull(FeatureRef feature, Regression& fit) const
  {
    const SampleSet& own = set(setOf(feature));
    const int samples = length(own.samples);
    const std::span<const double> row = experiment_.runs[feature.run].values.row(feature.row);
    fit.mask.assign(samples, 0);
    fit.residuals.assign(samples, 0);
    fit.observed = 0;
    double sum = 0;
    for (const Place& place : places_[feature.run])
    {
      if (isMissing(row[place.column])) continue;
      const double value = row[place.column] - offsets_[feature.run][place.column];
      sum += value;
      fit.residuals[place.position] = value;
      fit.mask[place.position] = 1;
      ++fit.observed;
    }
    fit.mean = sum / fit.observed;

    fitCategories(own, fit);
    for (int c = 0; c < own.free.rows(); ++c) fitColumn(own.free.row(c), own, fit);
    takeResiduals(fit.residuals, own, fit, fit.residuals);
    reshape(fit.adjusted, own.tested.rows(), samples);
    for (int c = 0; c < own.tested.rows(); ++c) takeResiduals(own.tested.row(c), own, fit, fit.adjusted.row(c));
    fit.information = simdDot(fit.adjusted.values(), fit.adjusted.values());
  }
}
