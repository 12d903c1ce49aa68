#include <diffquant/quantify/Bulk.h>
#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Network.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/stats/VariancePrior.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr int starting_rounds = 4;
    constexpr int replicate_rounds = 3;
    constexpr double prior_df = 4;         ///< Of the median variance, towards which each protein's is shrunk.
    constexpr double huber_bend = 1.345;   ///< In standard deviations: 95 % efficient for normal errors.
    constexpr double rounding = 1e-9;      ///< log2. Smaller residuals are zero by construction.
    constexpr int least_proteins = 5;      ///< For a pair of conditions.
    constexpr int most_for_all_pairs = 10; ///< Conditions. Beyond that each is paired with the hubs, so the cost stays linear.
    constexpr int hub_count = 5;
    constexpr double nearby = 0.585; ///< log2 of 1.5.

    using Comparisons = std::vector<BulkComparison>;

    /// Every protein's fit of one model.
    struct ProteinFits
    {
      std::vector<double> variances; ///< Moderated; missing for a protein without a degree of freedom.
      Matrix residuals;              ///< Proteins by columns.
      Matrix changes;                ///< Comparisons by proteins.
      Matrix unscaled_variances;     ///< Of the changes.
    };

    std::vector<double> moderate(std::span<const Variance> estimates)
    {
      const Variance prior{medianVariance(estimates), prior_df};
      std::vector<double> variances;
      for (const Variance& estimate : estimates)
        variances.push_back(estimate.df > 0 ? std::max(posteriorVariance(estimate, prior), rounding * rounding) : missing);
      return variances;
    }

    /// The conditions with most values, by name among equals so that the order of the design does not matter.
    std::vector<int> chooseHubs(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design)
    {
      const std::vector<double> counts = countByColumn(abundances, indices(abundances.rows()), indices(abundances.columns()));
      std::vector<double> values(design.conditions.size());
      for (int j = 0; j < length(columns); ++j) values[columns[j].condition] += counts[j];
      std::vector<int> hubs = indices(length(values));
      std::ranges::sort(hubs, {}, [&](int c) { return std::pair(-values[c], std::string_view(design.conditions[c])); });
      if (length(hubs) > most_for_all_pairs) hubs.resize(hub_count);
      return hubs;
    }

    std::vector<std::pair<int, int>> choosePairs(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design)
    {
      std::vector<std::pair<int, int>> pairs;
      std::vector<bool> done(design.conditions.size());
      for (const int hub : chooseHubs(abundances, columns, design))
      {
        done[hub] = true;
        for (int other = 0; other < length(done); ++other)
          if (!done[other]) pairs.emplace_back(std::min(hub, other), std::max(hub, other));
      }
      std::ranges::sort(pairs);
      return pairs;
    }

    Comparisons chooseComparisons(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design)
    {
      Comparisons comparisons;
      if (design.kind.holdsRatios())
        for (int c = 0; c < length(design.conditions); ++c) comparisons.push_back({BulkComparison::unit_ratio, c});
      else
        for (const auto& [from, to] : choosePairs(abundances, columns, design)) comparisons.push_back({from, to});
      for (int k = 0; k < design.slopes; ++k) comparisons.push_back({.slope = k});
      return comparisons;
    }

    class BulkNormalizer
    {
    public:
      BulkNormalizer(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design)
          : abundances_(abundances), columns_(columns), design_(design), comparisons_(chooseComparisons(abundances, columns, design)),
            columns_per_replicate_(columnsPerReplicate(columns, design)), offsets_(columns.size(), 0)
      {
        fits_.residuals = Matrix(abundances.rows(), abundances.columns());
        fits_.changes = Matrix(length(comparisons_), abundances.rows());
        fits_.unscaled_variances = fits_.changes;
      }

      /// Step 1. The mean of a protein with gaps carries the offsets of the columns it has, hence the rounds.
      void start()
      {
        const std::vector<int> rows = indices(abundances_.rows());
        const std::vector<int> columns = indices(abundances_.columns());
        for (int round = 0; round < starting_rounds; ++round)
          offsets_ = columnMedians(abundances_, rows, columns, rowMeans(abundances_, rows, columns, offsets_));
      }

      /// Step 2.
      void normalizeReplicates(const FactorModel& model)
      {
        for (int round = 0; round < replicate_rounds; ++round)
        {
          fit_(model, {});
          addMeanResiduals_();
        }
      }

      /// Step 3.
      [[nodiscard]] std::vector<BulkChange> measure(const FactorModel& model)
      {
        fit_(model, comparisons_);
        std::vector<BulkChange> changes(comparisons_.size());
        parallelFor(length(comparisons_), [&](int k) { changes[k] = measure_(k); });
        std::erase_if(changes, [](const BulkChange& change) { return !(change.common.weight > 0); });
        return changes;
      }

      /// Step 4.
      void shiftColumns(std::span<const BulkChange> changes)
      {
        std::vector<MeasuredDifference> differences;
        for (const BulkChange& change : changes)
        {
          if (change.slope >= 0) shiftAlongSlope_(change);
          else if (change.from == BulkComparison::unit_ratio) shiftRatios_(change);
          else differences.push_back({change.from, change.to, change.common.value, change.common.weight});
        }
        const std::vector<double> shifts = fitNetwork(length(design_.conditions), differences);
        for (int j = 0; j < length(offsets_); ++j) offsets_[j] += shifts[columns_[j].condition];
      }

      [[nodiscard]] std::vector<double> centredOffsets() const
      {
        std::vector<double> centred = offsets_;
        const double centre = design_.kind.holdsRatios() ? 0 : mean(offsets_);
        for (double& offset : centred) offset -= centre;
        return centred;
      }

    private:
      void shiftAlongSlope_(const BulkChange& change)
      {
        const Matrix scaled = design_.covariateMatrix();
        for (int j = 0; j < length(offsets_); ++j)
          offsets_[j] += change.common.value / BulkComparison::slope_span * scaled(columns_[j].sample, change.slope);
      }

      void shiftRatios_(const BulkChange& change)
      {
        for (int j = 0; j < length(offsets_); ++j) offsets_[j] += columns_[j].condition == change.to ? change.common.value : 0;
      }

      void fit_(const FactorModel& model, std::span<const BulkComparison> comparisons)
      {
        constexpr int batch = 64; // proteins that share the storage of a fit
        std::vector<Variance> estimates(abundances_.rows());
        parallelFor((abundances_.rows() + batch - 1) / batch, [&](int b) {
          FactorFit fit(model);
          for (int p = b * batch; p < std::min(abundances_.rows(), (b + 1) * batch); ++p) estimates[p] = fitProtein_(fit, p, comparisons);
        });
        fits_.variances = moderate(estimates);
      }

      Variance fitProtein_(FactorFit& fit, int protein, std::span<const BulkComparison> comparisons)
      {
        const std::span<double> values = fits_.residuals.row(protein);
        for (int j = 0; j < length(values); ++j) values[j] = abundances_(protein, j) - offsets_[j];
        const std::vector<double> ratios = design_.kind.holdsRatios() ? std::vector(values.begin(), values.end()) : std::vector<double>();
        fit.fit(values);
        if (fit.residualDf() == 0) return {};
        for (int k = 0; k < length(comparisons); ++k)
        {
          const FactorFit::Difference difference = comparisons[k].estimate(fit, ratios, columns_);
          fits_.changes(k, protein) = difference.value;
          fits_.unscaled_variances(k, protein) = difference.unscaled_variance;
        }
        return {fit.residualSquares() / fit.residualDf(), static_cast<double>(fit.residualDf())};
      }

      /// Each protein counts by its precision, and an outlying residual by Huber's weight.
      void addMeanResiduals_()
      {
        std::vector<double> sums(offsets_.size());
        std::vector<double> weights(offsets_.size());
        for (int p = 0; p < abundances_.rows(); ++p)
        {
          const double variance = fits_.variances[p];
          if (isMissing(variance)) continue;
          const double bend = huber_bend * std::sqrt(variance);
          for (int j = 0; j < length(offsets_); ++j)
          {
            const double residual = fits_.residuals(p, j);
            if (!(std::abs(residual) > rounding)) continue;
            const double weight = bend / (variance * std::max(bend, std::abs(residual)));
            sums[j] += weight * residual;
            weights[j] += weight;
          }
        }
        for (int j = 0; j < length(offsets_); ++j)
          if (weights[j] > 0) offsets_[j] += sums[j] / weights[j];
      }

      [[nodiscard]] BulkChange measure_(int k) const
      {
        std::vector<double> changes;
        std::vector<double> errors;
        for (int p = 0; p < abundances_.rows(); ++p)
        {
          if (isMissing(fits_.variances[p]) || isMissing(fits_.changes(k, p))) continue;
          changes.push_back(fits_.changes(k, p));
          // The model takes technical replicates as independent. At worst they are as one, and the kernels must not be too narrow.
          errors.push_back(std::sqrt(fits_.unscaled_variances(k, p) * fits_.variances[p] * columns_per_replicate_));
        }
        BulkChange change{comparisons_[k]};
        change.typical_error = median(errors);
        change.proteins = length(changes);
        if (change.proteins < least_proteins) return change;
        change.common = findCommonValue(changes, errors);
        const auto is_nearby = [&](int i) { return std::abs(changes[i] - change.common.value) <= std::max(2 * errors[i], nearby); };
        change.share_nearby = static_cast<double>(indicesWhere(change.proteins, is_nearby).size()) / change.proteins;
        return change;
      }

      const Matrix& abundances_;
      std::span<const TestedColumn> columns_;
      const Design& design_;
      Comparisons comparisons_;
      double columns_per_replicate_;
      std::vector<double> offsets_;
      ProteinFits fits_;
    };
  }

  FactorFit::Difference BulkComparison::estimate(FactorFit& fit, std::span<const double> values,
                                                 std::span<const TestedColumn> columns) const
  {
    if (slope >= 0)
    {
      const FactorFit::Difference per_deviation = fit.slope(slope);
      return {slope_span * per_deviation.value, slope_span * slope_span * per_deviation.unscaled_variance};
    }
    if (from != unit_ratio) return fit.difference(from, to);
    RunningMean abundance;
    for (int j = 0; j < length(columns); ++j)
      if (columns[j].condition == to) abundance.add(values[j]);
    return {abundance.value(), 1.0 / abundance.count};
  }

  BulkOffsets normalizeOnBulk(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design)
  {
    BulkNormalizer normalizer(abundances, columns, design);
    BulkOffsets result;
    normalizer.start();
    for (const FactorModel& model : chooseBulkModels(columns, design))
    {
      normalizer.normalizeReplicates(model);
      std::vector<BulkChange> changes = normalizer.measure(model);
      normalizer.shiftColumns(changes);
      if (result.changes.empty()) result.changes = std::move(changes); // the first model compares the most conditions
    }
    result.offsets = normalizer.centredOffsets();
    return result;
  }

  std::vector<BulkChange> measureBulk(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design)
  {
    return BulkNormalizer(abundances, columns, design).measure(chooseBulkModels(columns, design).front());
  }
}
