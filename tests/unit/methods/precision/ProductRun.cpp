#include "ProductRun.h"

#include <diffquant/design/Contrasts.h>
#include <diffquant/methods/precision/DropoutSurvey.h>
#include <diffquant/methods/precision/Precision.h>

namespace DiffQuant::Testing
{
  using namespace Precision;

  namespace
  {
    Plain::VectorXd toVector(std::span<const double> values)
    {
      return Eigen::Map<const Plain::VectorXd>(values.data(), length(values));
    }

    Plain::Calibration toPlain(const IonModel& model)
    {
      Plain::Calibration plain{model.noise,           model.factors,   {}, {model.scatter.value, model.scatter.df},
                               model.effect_variance, model.dispersion};
      for (const DetectionCurve& curve : model.curves)
        plain.curves.push_back({curve.centre, curve.odds, curve.slope, curve.limit, curve.width});
      return plain;
    }

    Plain::Protein toPlain(const Abundances& abundances, const Results& results, int protein)
    {
      const auto fits = abundances.fits(protein, false);
      const IonTable& table = fits->front().table;
      const int ions = length(table.ions());
      const Plain::VectorXd by_ion(ions);
      Plain::Protein plain{Plain::MatrixXd(ions, table.values().columns()),
                           toVector(results.abundances.row(protein)),
                           toVector(abundances.variances(protein)),
                           by_ion,
                           by_ion,
                           by_ion};
      for (int i = 0; i < ions; ++i)
      {
        plain.values.row(i) = toVector(table.values().row(i));
        plain.effects[i] = table.ions()[i].effect;
        plain.scatters[i] = table.ions()[i].scatter;
        plain.propensities[i] = table.ions()[i].propensity;
      }
      return plain;
    }

    void addDesign(const GappyPlan& plan, Plain::Study& study)
    {
      for (int c = 0; c < length(plan.sizes); ++c) study.condition.insert(study.condition.end(), plan.sizes[c], c);
      study.x.setZero(study.samples(), study.conditions() + (plan.in_batches ? 1 : 0));
      for (int s = 0; s < study.samples(); ++s)
      {
        study.x(s, study.condition[s]) = 1;
        if (plan.in_batches) study.x(s, study.conditions()) = s % 2;
      }
    }

    /// The results show neither, so these stages are run again.
    void addWeightsAndDropouts(const Study& study, const Abundances& abundances, ProductRun& run)
    {
      Quantities quantities{run.results.abundances};
      quantities.normalization.offsets = uniformOffsets(study.experiment);
      const std::vector<double>& counts = run.results.contrasts.front().extra["count"].numbers;
      const AbundanceData data{abundances, quantities, counts, study.design, study.design.testedSamples(), study.design.modelMatrix()};
      const std::vector<int> proteins = indices(run.study.count());
      const AbundanceWeights weights(data, proteins, {});
      std::vector<Variance> priors;
      priors.reserve(run.study.priors.size());
      for (const Plain::Variance& prior : run.study.priors) priors.push_back({prior.value, prior.df});
      const DropoutSurvey survey(data, weights, proteins, priors);
      for (const int p : proteins)
      {
        const int ions = run.study.proteins[p].ions();
        run.weights.push_back(toVector(weights.weigh(p).weights));
        run.dropouts.shares[std::min(2, ions / 2)] = toVector(survey.priorOf(p).rates);
      }
      run.dropouts.excess = toVector(survey.priorOf(0).excess);
    }
  }

  ProductRun runProduct(const GappyPlan& plan)
  {
    const Study study = drawGappyStudy(plan);
    Options options{.variances = Variances::Equal};
    options.common.normalization.method = Normalization::None;
    RunLog log;
    ProductRun run{Precision::analyse(study.experiment, study.design, chooseContrasts(study.design.conditions, {}, "A"), options, log)};

    const FeatureIndex features = indexFeatures(study.experiment);
    const IonReader reader(study.experiment, study.design, {});
    const Calibration calibration = calibrate(reader, features, study.design, {}, true, log);
    const Abundances abundances(reader, calibration, features, study.design, log);
    run.study.calibration = toPlain(calibration.model);
    for (int p = 0; p < length(features); ++p)
    {
      run.study.proteins.push_back(toPlain(abundances, run.results, p));
      run.study.priors.push_back({run.column("prior.variance", p), run.column("prior.df", p)});
    }
    addDesign(plan, run.study);
    addWeightsAndDropouts(study, abundances, run);
    return run;
  }
}
