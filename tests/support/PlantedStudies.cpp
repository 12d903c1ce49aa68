#include <support/PeptideStudies.h>
#include <support/PlantedStudies.h>

#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Random.h>

namespace DiffQuant::Testing
{
  PlantedStudy plantStudy(const PlantedOptions& options)
  {
    Random random(options.seed);
    const int samples = options.conditions * options.replicates;
    std::vector<std::string> conditions;
    std::vector<double> loadings;
    for (int s = 0; s < samples; ++s)
    {
      conditions.push_back(fmt::format("c{}", s / options.replicates));
      loadings.push_back(random.normal(0, options.loading_sd));
    }
    std::vector<std::string> proteins;
    Matrix values(options.proteins, samples);
    for (int p = 0; p < options.proteins; ++p)
    {
      proteins.push_back(fmt::format("P{}", p));
      const double abundance = random.normal(20, 2);
      std::vector<double> subjects(options.replicates);
      for (double& subject : subjects) subject = random.normal(abundance, options.subject_sd);
      for (int s = 0; s < samples; ++s)
      {
        const double change = s >= options.replicates && p < options.changed * options.proteins ? options.change : 0;
        const double value = random.normal(subjects[s % options.replicates] + loadings[s] + change, options.noise_sd);
        if (random.uniform() >= options.gaps) values(p, s) = value;
      }
    }
    PlantedStudy study{studyOf(conditions, proteins, std::move(values)), loadings};
    for (int s = 0; s < samples && options.subject_sd > 0; ++s)
      study.design.samples[s].subject = fmt::format("p{}", s % options.replicates);
    return study;
  }

  Quantities normalise(const Study& study, const NormalizationOptions& options, RunLog& log, const ToolConventions& conventions)
  {
    const FeatureIndex proteins = indexFeatures(study.experiment);
    const NormalizationPlan plan = planNormalization(study.experiment, study.design, {}, proteins, options, conventions, log);
    return quantify(study.experiment, study.design, proteins, plan, {.summary = {Summary::Input}}, log);
  }

  double shiftError(const PlantedStudy& study, const Quantities& quantities, int condition, int base)
  {
    std::vector<double> errors = quantities.normalization.offsets.front();
    for (int s = 0; s < length(errors); ++s) errors[s] -= study.loadings[s];
    return mean(pick(errors, study.design.samplesOf(condition))) - mean(pick(errors, study.design.samplesOf(base)));
  }
}
