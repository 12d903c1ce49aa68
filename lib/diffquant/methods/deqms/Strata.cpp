#include <diffquant/methods/deqms/Strata.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/testing/SubjectFits.h>

namespace DiffQuant::Deqms
{
  namespace
  {
    LinearFits asLinearFits(std::span<const MixedEstimate> estimates, const Matrix& abundances, ProteinTest test)
    {
      LinearFits fits{.changes = Matrix(abundances.rows(), 1), .unscaled_sds = Matrix(abundances.rows(), 1)};
      for (int p = 0; p < abundances.rows(); ++p)
      {
        fits.residuals.push_back(test == ProteinTest::Anova ? estimates[p].as_fitted : estimates[p].variance);
        fits.means.push_back(mean(abundances.row(p)));
        fits.changes(p, 0) = estimates[p].change;
        fits.unscaled_sds(p, 0) = estimates[p].unscaled_sd;
      }
      return fits;
    }
  }

  MixedStrata fitMixedStrata(const Matrix& abundances, const Design& model, const Contrasts& contrasts, std::span<const int> across,
                             std::span<const double> counts, const Options& options, RunLog& log)
  {
    SubjectFits fits = fitRandomSubjects({abundances, {}}, model, contrasts, across, options.overall, log);
    MixedStrata mixed{.overall = std::move(fits.overall)};
    for (const std::vector<MixedEstimate>& estimates : fits.estimates)
    {
      Stratum& stratum = mixed.strata.emplace_back(Stratum{asLinearFits(estimates, abundances, options.test)});
      stratum.moderation = moderate(stratum.fits, counts, options.test, options.curve);
    }
    return mixed;
  }
}
