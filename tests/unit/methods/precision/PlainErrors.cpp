#include "PlainErrors.h"

namespace Plain
{
  namespace
  {
    /// Each abundance is a weighted mean of values less effects, so the change loads on the effects. What the loadings do not cancel
    /// lies with absent samples, where the ions have their usual shares.
    double varianceFromEffects(const MatrixXd& weights, const VectorXd& influence, const Calibration& calibration)
    {
      VectorXd loadings = VectorXd::Zero(weights.rows());
      for (int s = 0; s < weights.cols(); ++s)
        if (weights.col(s).sum() > 0) loadings += influence[s] * weights.col(s) / weights.col(s).sum();
      loadings -= loadings.sum() * weights.rowwise().sum() / weights.sum();
      const MatrixXd covariance = inverse(information(weights, calibration)).bottomRightCorner(weights.rows(), weights.rows());
      return loadings.dot(covariance.lazyProduct(loadings));
    }

    /// Each ion's own change less the protein's, and its precision: 0 if the ion cannot show one.
    struct OwnChanges
    {
      VectorXd changes;
      VectorXd precisions;
    };

    OwnChanges regressIons(const Study& study, const Protein& protein, const MatrixXd& weights, const Regression& fit)
    {
      // The contrast's column, once the rest of the model is taken out of it.
      const VectorXd predictor = study.x.lazyProduct(fit.covariance.lazyProduct(study.contrast())) / fit.unscaledVariance(study.contrast());
      MatrixXd line = MatrixXd::Ones(study.samples(), 2);
      line.col(1) = predictor;
      OwnChanges own{VectorXd::Zero(protein.ions()), VectorXd::Zero(protein.ions())};
      for (int i = 0; i < protein.ions(); ++i)
      {
        const VectorXd compared = (predictor.array().abs() > 1e-6).select(weights.row(i).transpose(), 0);
        const Regression of_ion(line, protein.values.row(i).transpose() - protein.abundances, compared);
        const double precision = 1 / of_ion.covariance(1, 1);
        if (precision < 1e-6 * std::max(1.0, compared.dot(predictor.cwiseAbs2()))) continue; // the predictor is all but constant
        own.changes[i] = of_ion.coefficients[1];
        own.precisions[i] = precision;
      }
      return own;
    }

    /// A spread of half the change is excused, but never so far that less than the noise is left.
    Variance heterogeneityOf(const OwnChanges& own, double change, double dispersion)
    {
      const double ions = (own.precisions.array() > 0).count();
      if (ions < 2) return {};
      const double common = own.precisions.dot(own.changes) / own.precisions.sum();
      const double per_df = (own.precisions.array() * (own.changes.array() - common).square()).sum() / (ions - 1);
      const double excused = std::pow(change / 2, 2) * own.precisions.sum() / ions;
      return {per_df < dispersion ? per_df : std::max(dispersion, per_df - excused), ions - 1};
    }

    Curve meanCurve(const std::vector<Curve>& curves, const VectorXd& weights)
    {
      Curve mean;
      for (int s = 0; s < weights.size(); ++s)
        for (const auto member : {&Curve::centre, &Curve::odds, &Curve::slope, &Curve::limit, &Curve::width})
          mean.*member += weights[s] / weights.sum() * curves[s].*member;
      return mean;
    }

    struct Selection
    {
      double chance = 0; ///< That any ion is seen.
      double bias = 0;   ///< Of the abundance, if so.
    };

    /// In a sample that lies `deviation` above the protein's mean. By Tweedie's formula an ion's values that are seen lie too high by
    /// variance × d ln(chance), and the abundance is their mean by precision.
    Selection selectAt(const Curve& curve, const Protein& protein, const Calibration& calibration, double deviation, double blur)
    {
      const auto known = protein.abundances.array().isFinite();
      const double mean = known.select(protein.abundances, 0).sum() / known.count();
      double none = 1;
      double biases = 0;
      double precisions = 0;
      for (int i = 0; i < protein.ions(); ++i)
      {
        const double typical = mean + protein.effects[i];
        const double variance = protein.scatters[i] * calibration.noise(typical) + blur;
        const Function log_seen = [&](double at) { return std::log(curve.seen(at, variance, protein.propensities[i])); };
        const double seen = std::exp(log_seen(typical + deviation));
        none *= 1 - seen;
        biases += seen / variance * (variance * slope(log_seen, typical + deviation));
        precisions += seen / variance;
      }
      return {1 - none, deviation + biases / precisions};
    }

    Selection select(const Curve& curve, const Protein& protein, const Calibration& calibration, double shared_variance)
    {
      const auto at = [&](double deviation) { return selectAt(curve, protein, calibration, deviation, shared_variance / 4); };
      const auto joint = [&](double deviation) {
        const Selection here = at(deviation);
        return here.chance * here.bias;
      };
      const double chance = normalMean([&](double deviation) { return at(deviation).chance; }, 0, 0.75 * shared_variance);
      return {chance, normalMean(joint, 0, 0.75 * shared_variance) / chance};
    }
  }

  IonErrors findIonErrors(const Study& study, const Protein& protein, const Regression& fit)
  {
    const MatrixXd weights = weighValues(protein, study.calibration);
    const OwnChanges own = regressIons(study, protein, weights, fit);
    return {varianceFromEffects(weights, fit.influence(study.contrast()), study.calibration),
            heterogeneityOf(own, study.contrast().dot(fit.coefficients), study.calibration.dispersion),
            own.precisions.sum() > 0 ? 1 / own.precisions.sum() : 0};
  }

  double ionVariance(const IonErrors& errors, double usual, double dispersion)
  {
    return errors.of_effects + errors.of_noise * std::max(0.0, moderate(errors.heterogeneity, {usual, 4}) - dispersion);
  }

  DepthEffect findDepthEffect(const Study& study, const Protein& protein, double shared_variance)
  {
    const VectorXd ones = VectorXd::Ones(study.samples());
    const VectorXd influence = Regression(study.x, ones, ones).influence(study.contrast());
    const auto side = [&](const VectorXd& weights) {
      return select(meanCurve(study.calibration.curves, weights.cwiseMax(0)), protein, study.calibration, shared_variance);
    };
    const Selection above = side(influence);
    const Selection below = side(-influence);
    return {influence.cwiseMax(0).sum() * (above.bias - below.bias), above.chance / below.chance};
  }
}
