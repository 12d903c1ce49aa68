#pragma once
// The variance of one protein's estimate from each subject's own residuals, which assumes nothing of how subjects scatter or how
// their visits hang together. An estimate is a sum of independent parts, one per subject. Each part's squared residual is raised for
// what the fit took of it, and these are added up; with a sample per subject that is Welch's variance. docs/derivations.md has the rest.

#include <diffquant/model/Design.h>
#include <diffquant/stats/LeastSquares.h>
#include <diffquant/stats/VariancePrior.h>

namespace DiffQuant
{
  /// A model with fixed effects alone, and its samples in independent clusters.
  struct ClusteredModel
  {
    ModelMatrix x;
    std::vector<std::vector<int>> clusters;
    std::vector<int> groups;    ///< Of each cluster: the first of its conditions. Groups may scatter differently.
    bool fits_subjects = false; ///< The model has a term for each cluster.

    [[nodiscard]] bool hasVisits() const { return length(clusters) < x.rows(); }
  };

  /// The models by which a design's contrasts can be examined, the sharpest first: with a term for each subject; as it is; and
  /// without its plexes. The design is of tested samples. Unless `by_subject`, each sample is a cluster.
  [[nodiscard]] std::vector<ClusteredModel> listClusteredModels(const Design& design, bool by_subject);

  /// What one cluster gives to an estimate.
  struct ClusterPart
  {
    int group = 0;
    double unscaled_variance = 0; ///< If all values were independent, with the variances that their weights imply.
    double df = 0;                ///< The share of that which the residuals keep; one less the leverage, for a single sample.
    double variance = missing;    ///< Its own estimate of the variance of a value of weight 1; missing if df is 0.
  };

  struct SandwichEstimate
  {
    double change = missing;
    std::vector<ClusterPart> parts;
    Variance pooled; ///< Of all residuals.

    /// `factors` are the variances of the groups relative to each other; all are 1 if it is empty.
    [[nodiscard]] double unscaledVariance(std::span<const double> factors = {}) const;
    /// Times unscaledVariance(), the variance of the change. Its degrees of freedom are Satterthwaite's.
    [[nodiscard]] Variance own(std::span<const double> factors = {}) const;
    /// The pooled variance of the residuals that have little or no part in own().
    [[nodiscard]] Variance rest(std::span<const double> factors) const;
  };

  /// One protein in one model.
  class SandwichFit
  {
  public:
    /// `weights` may be empty. The model must outlive the object.
    SandwichFit(const ClusteredModel& model, std::span<const double> values, std::span<const double> weights);

    /// Of a combination of the model's coefficients. It has no parts if the values cannot estimate it.
    [[nodiscard]] SandwichEstimate estimate(std::span<const double> combination) const;

  private:
    [[nodiscard]] ClusterPart partOf_(int cluster, std::span<const double> influence) const;

    const ClusteredModel& model_;
    LeastSquares equations_;
    LeastSquares::Fit fit_;
    std::vector<double> residuals_;
    std::vector<double> leverages_; ///< If each sample is a cluster.
  };
}
