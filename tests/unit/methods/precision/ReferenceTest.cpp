// PrecisionQuant against the plain reference. The product takes a few fixed steps and integrates on coarse grids, so the two cannot be
// equal. Each tolerance is what the shortcut may cost without mattering to a user. Most tests give the reference the product's own fits of
// the ions, so that the error of the first stage cannot hide one in the second.

#include "Differences.h"
#include "PlainAnalysis.h"
#include "ProductRun.h"

#include <gtest/gtest.h>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using Plain::Evidence;

namespace
{
  Evidence evidenceOf(const TestResult& test)
  {
    if (isMissing(test.p)) return Evidence::None;
    return test.absenceDirection() != 0 ? Evidence::Absence : test.has(Flag::DetectionDiffers) ? Evidence::Counts : Evidence::Values;
  }

  /// Where the counts and the other test are about as strong, either may win. They give the same p-value, but not the same log2FC.
  bool isNearTie(const Plain::Row& row)
  {
    return std::abs(row.lead_of_counts) < 0.1;
  }

  struct TestTolerances
  {
    Tolerance log2fc; ///< In standard errors.
    Tolerance se;     ///< Relative.
    Tolerance p;      ///< Of ln p; relative where that is below -1, since an error in t grows with t.
  };

  void compareTests(const ProductRun& run, const Plain::Analysis& plain, const std::vector<int>& proteins, const TestTolerances& tolerances)
  {
    Differences log2fc("log2FC");
    Differences se("SE");
    Differences p("ln p");
    for (const int i : proteins)
    {
      const Plain::TTest& expected = plain.rows[i].test;
      p.add(i, std::log(run.test(i).p / expected.p) / std::max(1.0, -std::log(expected.p)));
      if (isNearTie(plain.rows[i])) continue;
      log2fc.add(i, (run.test(i).log2fc - expected.log2fc) / expected.se);
      se.addRatio(i, run.test(i).se, expected.se);
    }
    log2fc.expectWithin(tolerances.log2fc);
    se.expectWithin(tolerances.se);
    p.expectWithin(tolerances.p);
  }

  std::vector<int> restingOn(const Plain::Analysis& plain, Evidence evidence)
  {
    return indicesWhere(length(plain.rows), [&](int p) { return plain.rows[p].evidence == evidence; });
  }

  Plain::Study withOwnIonFits(Plain::Study study)
  {
    for (Plain::Protein& protein : study.proteins) protein = Plain::fitIons(protein.values, study.calibration);
    return study;
  }

  /// In a conflict the product's few steps stay between the two values, while the reference runs on to one of them.
  std::vector<int> withoutConflicts(const Plain::Study& study)
  {
    std::vector<int> kept =
        indicesWhere(study.count(), [&](int p) { return !Plain::hasUndecidedConflict(study.proteins[p], study.calibration); });
    EXPECT_GT(3 * length(kept), 2 * study.count()) << "too few proteins are left to compare";
    return kept;
  }

  /// What all abundances of a protein share cancels in every contrast.
  Plain::VectorXd centred(const Plain::VectorXd& abundances)
  {
    const auto known = abundances.array().isFinite();
    return abundances.array() - known.select(abundances, 0).sum() / known.count();
  }

  class PrecisionReference : public testing::TestWithParam<GappyPlan>
  {
  protected:
    const ProductRun run = runProduct(GetParam());
  };
}

TEST_P(PrecisionReference, IonFitsAgree)
{
  const Plain::Study plain = withOwnIonFits(run.study);
  Differences abundances("abundance");
  Differences variances("its variance");
  for (const int p : withoutConflicts(plain))
    for (int s = 0; s < plain.samples(); ++s)
    {
      const Plain::Protein& expected = plain.proteins[p];
      if (!expected.has(s)) continue;
      abundances.add(p,
                     (centred(run.study.proteins[p].abundances)[s] - centred(expected.abundances)[s]) / std::sqrt(expected.variances[s]));
      variances.addRatio(p, run.study.proteins[p].variances[s], expected.variances[s]);
    }
  // In standard errors. Four steps leave Student's weights unsettled beside an outlier, but never by more than the stated error.
  abundances.expectWithin({0.05, 1});
  // The product approximates the leverages and a gap's information. A factor of 2 is one value that weighs fully or hardly.
  variances.expectWithin({0.05, 0.7});
}

// The pull of the gaps is small beside an abundance's error, so the test above would overlook a wrong one.
TEST_P(PrecisionReference, GapsPullAsFar)
{
  const Plain::Study plain = withOwnIonFits(run.study);
  Plain::Calibration deaf = plain.calibration;
  deaf.dispersion = 0; // the factor of every gap's likelihood
  std::vector<double> shares;
  for (const int p : withoutConflicts(plain))
  {
    const Plain::VectorXd unpulled = centred(Plain::fitIons(plain.proteins[p].values, deaf).abundances);
    const Plain::VectorXd expected = centred(plain.proteins[p].abundances) - unpulled;
    const Plain::VectorXd found = centred(run.study.proteins[p].abundances) - unpulled;
    for (int s = 0; s < plain.samples(); ++s)
      if (std::abs(expected[s]) > 0.01) shares.push_back(found[s] / expected[s]);
  }
  // The product takes two steps with the gaps. That is most of the way, but for a few proteins with outliers: hence the median.
  ASSERT_FALSE(shares.empty());
  EXPECT_NEAR(Plain::median(shares), 1, 0.25);
}

TEST_P(PrecisionReference, WeightsAgree)
{
  const Plain::Weighting plain = Plain::learnWeighting(run.study);
  Differences weights("weight");
  for (int p = 0; p < run.study.count(); ++p)
    for (int s = 0; s < run.study.samples(); ++s)
      if (run.study.proteins[p].has(s)) weights.addRatio(p, run.weights[p][s], plain.of(run.study.proteins[p])[s]);
  // Three rounds, with a prior on the samples' factors. A weight that is a quarter off adds under 2 % to the variance of a mean.
  weights.expectWithin({0.02, 0.25});
  EXPECT_EQ(plain.factors.maxCoeff() > 1, GetParam().last_sample > 1);
}

TEST_P(PrecisionReference, DropoutRatesAgree)
{
  const Plain::Dropouts plain = Plain::surveyDropouts(run.study, Plain::learnWeighting(run.study));
  Differences rates("rate");
  for (int k = 0; k < length(plain.shares); ++k) rates.add(k, Plain::meanRate(run.dropouts.shares[k]) - Plain::meanRate(plain.shares[k]));
  for (int c = 0; c < plain.excess.size(); ++c) rates.add(c, run.dropouts.excess[c] - plain.excess[c]);
  // 40 steps of expectation-maximisation. The grid of rates is four times as coarse as this, where it is finest.
  rates.expectWithin({0.002, 0.005});
}

TEST_P(PrecisionReference, CensoredFitsAgree)
{
  const Plain::Analysis plain = Plain::analyse(run.study);
  Differences variances("posterior variance");
  std::vector<int> censored = restingOn(plain, Evidence::Values);
  std::erase_if(censored, [&](int p) { return !run.study.proteins[p].abundances.hasNaN(); });
  for (const int p : censored)
  {
    variances.addRatio(p, run.column("posterior.variance", p), plain.rows[p].fit.posterior.value);
    EXPECT_EQ(run.column("variance.df", p), plain.rows[p].fit.residual.df);
  }
  // Seven nodes, which serve again nearby. A tenth of a standard error adds 1 % to the squared error, and moves ln p by up to a fifth.
  variances.expectWithin({0.02, 0.1});
  compareTests(run, plain, censored, {{0.02, 0.1}, {0.02, 0.1}, {0.03, 0.2}});
}

TEST_P(PrecisionReference, TestsOfCompleteProteinsAgree)
{
  const Plain::Analysis plain = Plain::analyse(run.study);
  std::vector<int> complete = restingOn(plain, Evidence::Values);
  std::erase_if(complete, [&](int p) { return run.study.proteins[p].abundances.hasNaN(); });
  // Nothing is censored, so only the weights and the ions' leverages differ: half the room of the censored fits.
  compareTests(run, plain, complete, {{0.01, 0.05}, {0.01, 0.05}, {0.015, 0.1}});
}

TEST_P(PrecisionReference, ErrorsOfIonsAndDepthAgree)
{
  const Plain::Analysis plain = Plain::analyse(run.study);
  Differences ions("SE.ions");
  Differences depth("SE.depth");
  for (const int p : restingOn(plain, Evidence::Values))
  {
    const Plain::Row& row = plain.rows[p];
    ions.add(p, (run.column("SE.ions", p) - row.se_ions) / row.se_of_values);
    depth.add(p, (run.column("SE.depth", p) - row.se_depth) / row.se_of_values);
  }
  // As shares of the whole SE. The ions' weights rest on approximate leverages; the depth only on the seven nodes.
  ions.expectWithin({0.01, 0.1});
  depth.expectWithin({0.005, 0.05});
}

TEST_P(PrecisionReference, TestsOfAbsenceAgree)
{
  const Plain::Analysis plain = Plain::analyse(run.study);
  // The product's grid of falls has steps of 0.25 log2, on curves that are at least twice as wide.
  compareTests(run, plain, restingOn(plain, Evidence::Absence), {{0.02, 0.1}, {0.02, 0.1}, {0.03, 0.1}});
}

TEST_P(PrecisionReference, TestsOfCountsAgree)
{
  const Plain::Analysis plain = Plain::analyse(run.study);
  for (int p = 0; p < run.study.count(); ++p)
    EXPECT_TRUE(evidenceOf(run.test(p)) == plain.rows[p].evidence || isNearTie(plain.rows[p])) << p;
  // Only cohorts have enough samples. The sums are exact, so p differs by the quadrature of the depth alone; log2FC may be the fit's.
  if (run.study.samples() >= 20) compareTests(run, plain, restingOn(plain, Evidence::Counts), {{0.02, 0.1}, {0.02, 0.1}, {0.01, 0.02}});
}

TEST_P(PrecisionReference, WholeAnalysesAgree)
{
  const Plain::Study study = withOwnIonFits(run.study);
  const Plain::Analysis plain = Plain::analyse(study);
  std::vector<int> tested = withoutConflicts(study);
  std::erase_if(tested, [&](int p) { return plain.rows[p].evidence == Evidence::None; });
  // Here the reference fits the ions too. A contrast averages several abundances, so it may be half as far off as one of them.
  compareTests(run, plain, tested, {{0.05, 0.5}, {0.03, 0.25}, {0.05, 0.5}});
}

INSTANTIATE_TEST_SUITE_P(Studies, PrecisionReference, testing::ValuesIn(gappyPlans()),
                         [](const testing::TestParamInfo<GappyPlan>& each) { return each.param.name; });
