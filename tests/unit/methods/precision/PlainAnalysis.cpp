#include "PlainAnalysis.h"

namespace Plain
{
  namespace
  {
    double usualHeterogeneity(const Study& study, const std::vector<Row>& rows)
    {
      double squares = 0;
      double df = 0;
      for (int p = 0; p < study.count(); ++p)
      {
        if (!rows[p].fit.regression.canEstimate(study.contrast())) continue;
        const Variance own = findIonErrors(study, study.proteins[p], rows[p].fit.regression).heterogeneity;
        squares += own.df > 0 ? own.df * own.value : 0;
        df += own.df;
      }
      return squares / df;
    }

    /// Ten proteins of equal odds are added.
    double usualOdds(const Study& study)
    {
      std::vector<double> logs(10);
      for (const Protein& protein : study.proteins)
        if (const auto detected = detectionRates(study, protein)) logs.push_back(std::log(odds((*detected)[1]) / odds((*detected)[0])));
      return std::exp(median(logs));
    }

    void testValues(const Study& study, const Protein& protein, double usual_heterogeneity, Row& row)
    {
      const Regression& fit = row.fit.regression;
      const double of_replicates = row.fit.posterior.value * fit.unscaledVariance(study.contrast());
      const double change = study.contrast().dot(fit.coefficients);
      row.se_ions = std::sqrt(ionVariance(findIonErrors(study, protein, fit), usual_heterogeneity, study.calibration.dispersion));
      row.se_depth = std::abs(findDepthEffect(study, protein, row.fit.shared_variance).change);
      row.se_of_values = std::hypot(std::sqrt(of_replicates), row.se_ions, row.se_depth);
      row.test = {change, row.se_of_values, studentP(change / row.se_of_values, row.fit.posterior.df)};
      row.evidence = Evidence::Values;
    }

    /// The counts take over if they are significant and the stronger, unless significant values contradict them.
    void considerCounts(const Study& study, const Protein& protein, double usual_odds, Row& row)
    {
      const auto detected = detectionRates(study, protein);
      if (!detected) return;
      const double p = testCounts(study, protein, findDepthEffect(study, protein, row.fit.shared_variance).detection_ratio, usual_odds);
      const double of_rates = std::log2((*detected)[1] / (*detected)[0]);
      const bool contradicted = row.test.p < 0.05 && of_rates * row.test.log2fc <= 0;
      row.lead_of_counts = std::log(std::min(0.05, row.test.p) / p);
      if (row.lead_of_counts <= 0 || contradicted) return;
      const double change = of_rates > 0 ? std::max(of_rates, row.test.log2fc) : std::min(of_rates, row.test.log2fc);
      row.test = {change, std::abs(change) / studentQuantile(p, row.fit.posterior.df), p};
      if (row.evidence == Evidence::Values) row.evidence = Evidence::Counts;
    }
  }

  Analysis analyse(const Study& study)
  {
    Analysis analysis{learnWeighting(study)};
    analysis.dropouts = surveyDropouts(study, analysis.weighting);
    for (int p = 0; p < study.count(); ++p) analysis.rows.push_back({fitCensored(study, p, analysis.weighting, analysis.dropouts)});

    const double usual_heterogeneity = usualHeterogeneity(study, analysis.rows);
    const double usual_odds = usualOdds(study);
    for (int p = 0; p < study.count(); ++p)
    {
      const Protein& protein = study.proteins[p];
      Row& row = analysis.rows[p];
      if (row.fit.regression.canEstimate(study.contrast())) testValues(study, protein, usual_heterogeneity, row);
      else if ((study.valuesIn(protein, 0) == 0) != (study.valuesIn(protein, 1) == 0))
      {
        row.test = testAbsence(study, protein, row.fit, analysis.dropouts);
        row.evidence = Evidence::Absence;
      }
      if (row.evidence != Evidence::None) considerCounts(study, protein, usual_odds, row);
    }
    return analysis;
  }
}
