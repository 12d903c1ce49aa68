#include <diffquant/quantify/Bulk.h>
#include <diffquant/quantify/ConditionShifts.h>
#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>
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
    constexpr int least_pair_proteins = 5; ///< For a pair of conditions.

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

    class BulkNormalizer
    {
    public:
      BulkNormalizer(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design)
          : abundances_(abundances), columns_(columns), design_(design), models_(chooseBulkModels(columns, design)),
            columns_per_replicate_(columnsPerReplicate(columns, design)), offsets_(columns.size(), 0)
      {
        fits_.residuals = Matrix(abundances.rows(), abundances.columns());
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
      void normalizeReplicates()
      {
        for (const FactorModel& model : models_)
          for (int round = 0; round < replicate_rounds; ++round)
          {
            fit_(model, {});
            addMeanResiduals_();
          }
      }

      /// Step 3. Each comparison is made by the fullest model that can make it.
      [[nodiscard]] std::vector<BulkChange> measure(BulkComparisons open)
      {
        std::vector<BulkChange> measured;
        for (int m = length(models_) - 1; m >= 0 && !open.empty(); --m)
        {
          fit_(models_[m], open);
          std::vector<BulkChange> changes(open.size());
          parallelFor(length(open), [&](int k) { changes[k] = measure_(open[k], k); });
          open.clear();
          for (BulkChange& change : changes)
          {
            if (change.common.weight > 0) measured.push_back(std::move(change));
            else open.push_back(change);
          }
        }
        return measured;
      }

      /// Step 4.
      void shiftColumns(std::vector<BulkChange> changes)
      {
        for (const BulkChange& change : changes)
        {
          if (change.slope >= 0) shiftAlongSlope_(change);
          else if (change.from == BulkComparison::unit_ratio) shiftRatios_(change);
        }
        std::erase_if(changes, [](const BulkChange& change) { return !change.isPair(); });
        const std::vector<double> shifts = fitConditionShifts(length(design_.conditions), abundances_.rows(), changes);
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
        fits_.changes = Matrix(length(comparisons), abundances_.rows());
        fits_.unscaled_variances = fits_.changes;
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

      /// The kth of the last fit.
      [[nodiscard]] BulkChange measure_(const BulkComparison& comparison, int k) const
      {
        BulkChange change{comparison};
        for (int p = 0; p < abundances_.rows(); ++p)
        {
          if (isMissing(fits_.variances[p]) || isMissing(fits_.changes(k, p))) continue;
          change.proteins.push_back(p);
          change.changes.push_back(fits_.changes(k, p));
          // The model takes technical replicates as independent. At worst they are as one, and the kernels must not be too narrow.
          change.errors.push_back(std::sqrt(fits_.unscaled_variances(k, p) * fits_.variances[p] * columns_per_replicate_));
        }
        if (length(change.proteins) >= least_pair_proteins) change.common = findCommonValue(change.changes, change.errors);
        return change;
      }

      const Matrix& abundances_;
      std::span<const TestedColumn> columns_;
      const Design& design_;
      std::vector<FactorModel> models_;
      double columns_per_replicate_;
      std::vector<double> offsets_;
      ProteinFits fits_;
    };
  }

  std::vector<double> normalizeOnBulk(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design)
  {
    BulkNormalizer normalizer(abundances, columns, design);
    normalizer.start();
    normalizer.normalizeReplicates();
    normalizer.shiftColumns(normalizer.measure(chooseComparisons(abundances, columns, design)));
    return normalizer.centredOffsets();
  }

  std::vector<BulkChange> measureBulk(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design,
                                      const BulkComparisons& comparisons)
  {
    return BulkNormalizer(abundances, columns, design).measure(comparisons);
  }
}
