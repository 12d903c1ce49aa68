#include <diffquant/base/Error.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/design/RandomSubjects.h>
#include <diffquant/methods/deqms/Strata.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/testing/SubjectFits.h>

namespace DiffQuant::Deqms
{
  namespace
  {
    SubjectFits fitAcrossPlexes(const Matrix& levels, Design model, const Contrasts& contrasts, const RunLog& log)
    {
      Factor plexes = std::move(model.blocks.back());
      model.blocks.pop_back();
      if (!hasReplicatePlexes(model))
        throw Error(
            Fault::IncompatibleData,
            "{} cannot be tested with random subjects: each side has a plex of its own, and one plex cannot show how much plexes vary. "
            "Choose -contrasts within plexes, or compare the subjects' means by naming the groups alone in -condition.",
            quoteLabels(contrasts, indices(length(contrasts))));
      std::vector<Factor> factors = randomFactors(model);
      factors.push_back(std::move(plexes));
      return fitRandomSubjects(levels, model, factors, contrasts, false, log);
    }

    LinearFits asLinearFits(std::span<const MixedEstimate> estimates, const Matrix& levels, ProteinTest test)
    {
      LinearFits fits{.changes = Matrix(levels.rows(), 1), .unscaled_sds = Matrix(levels.rows(), 1)};
      for (int p = 0; p < levels.rows(); ++p)
      {
        fits.residuals.push_back(test == ProteinTest::Anova ? estimates[p].as_fitted : estimates[p].variance);
        fits.means.push_back(mean(levels.row(p)));
        fits.changes(p, 0) = estimates[p].change;
        fits.unscaled_sds(p, 0) = estimates[p].unscaled_sd;
      }
      return fits;
    }
  }

  MixedStrata fitMixedStrata(const Matrix& levels, const Design& model, const Contrasts& contrasts, std::span<const int> across,
                             std::span<const double> counts, const Options& options, RunLog& log)
  {
    const std::vector<Factor> factors = randomFactors(model);
    SubjectFits fits = fitRandomSubjects(levels, model, factors, contrasts, options.overall, log);
    if (!factors.empty())
      log.info("Random {}: it makes up {:.0f} % of a typical variance.", factors.front().name, 100 * fits.typical_share);
    if (!across.empty())
    {
      SubjectFits linked = fitAcrossPlexes(levels, model, pick(contrasts, across), log);
      for (int i = 0; i < length(across); ++i) fits.estimates[across[i]] = std::move(linked.estimates[i]);
    }
    MixedStrata mixed{.overall = std::move(fits.overall)};
    for (const std::vector<MixedEstimate>& estimates : fits.estimates)
    {
      Stratum& stratum = mixed.strata.emplace_back(Stratum{asLinearFits(estimates, levels, options.test)});
      stratum.moderation = moderate(stratum.fits, counts, options.test, options.curve);
    }
    return mixed;
  }
}
