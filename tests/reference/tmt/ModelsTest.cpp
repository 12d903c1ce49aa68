// Models, tests and planning, each from the stored output of the stage before.

#include "Cases.h"

#include <support/Screening.h>

#include <diffquant/methods/tmt/PlanningVariance.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/testing/SampleSize.h>

#include <algorithm>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using namespace DiffQuant::Tmt;

namespace
{
  /// Fits whose variances the layout does not determine: R's numbers for them are arbitrary.
  const std::map<std::string, std::set<int>> degenerate{
      {"sim-sparse", {2, 21, 29, 52, 62, 69, 79, 81, 98, 107, 115, 149}},
      {"sim-sparse-timecourse", {1, 11, 23, 27, 43, 58, 69, 75, 85, 101, 105, 116, 117, 118, 136}},
      {"sim-sparse-controlled", {14, 60, 71, 84, 108, 142}},
      {"sim-sparse-keepfew", {2, 21, 24, 29, 36, 52, 61, 62, 69, 79, 81, 98, 107, 113, 115, 149}}};
  /// R stops in the worse of two minima; by how much its deviance is too high. Started nearby, lme4 finds the better one too.
  const std::map<std::string, double> local_minima{{"sim-sparse-timecourse P00125", 0.26}, {"sim-sparse P00008", 0.029}};

  struct Tolerances
  {
    double deviance_below;
    double components;
    double residual;
    double log2fc;
    double se;
    double df;
    double p;
  };

  Tolerances tolerances(const TmtCase& study, const ProteinModel& model)
  {
    if (model.terms.empty()) return {0, 0, 1e-6, 1e-6, 1e-6, 0, 1e-6};
    if (study.has("models_tight")) return {1e-6, 1e-5, 1e-5, 1e-6, 1e-5, 1e-4, 1e-5};
    return {1e-3, 5e-3, 1e-2, 5e-4, 2e-3, 5e-3, 2e-3};
  }

  ReferenceTable bestTable(const TmtCase& study, const std::string& stage)
  {
    return study.table(study.has(stage + "_tight") ? stage + "_tight" : stage);
  }

  /// All pairs as R labels them, and the case's own.
  Contrasts contrastsOf(const TmtCase& study, const Design& design)
  {
    Contrasts contrasts;
    for (int a = 0; a < length(design.conditions); ++a)
      for (int b = a + 1; b < length(design.conditions); ++b)
      {
        contrasts.push_back({design.conditions[a] + " vs " + design.conditions[b], std::vector<double>(design.conditions.size())});
        contrasts.back().weights[a] = 1;
        contrasts.back().weights[b] = -1;
      }
    if (study.argument("contrasts").empty()) return contrasts;
    const ReferenceTable own(sharedPath("data/" + study.argument("contrasts")));
    for (int i = 0; i < own.rows(); ++i)
    {
      contrasts.push_back({own.text(i, "Label"), {}});
      for (const std::string& condition : design.conditions) contrasts.back().weights.push_back(own.number(i, condition));
    }
    return contrasts;
  }

  std::map<std::string, ProteinModel> fitAll(const TmtCase& study, const Design& design, const Contrasts& contrasts)
  {
    const Layout layout(design);
    std::map<std::string, ProteinModel> models;
    for (const auto& [protein, abundances] : study.abundances())
    {
      const Matrix measured = countMeasuredSamples(matrixOf({abundances}), design);
      const bool comparable = std::ranges::count_if(measured.row(0), [](double count) { return count > 0; }) > 1;
      models[protein] = comparable ? fitProtein(abundances, layout, contrasts) : leaveUnfitted(measured.row(0));
    }
    return models;
  }

  std::vector<ProteinModel> storedModels(const ReferenceTable& stored)
  {
    std::vector<ProteinModel> models(stored.rows());
    for (int i = 0; i < stored.rows(); ++i)
    {
      models[i].residual = {stored.number(i, "var_residual"), stored.number(i, "df_residual")};
      for (const Term term : {Term::Mixture, Term::TechRep, Term::Run, Term::Subject})
        models[i].variances[static_cast<int>(term)] = stored.number(i, "var_" + termName(term));
    }
    return models;
  }

  void compareModel(const ProteinModel& model, const ReferenceTable& stored, int row, const Tolerances& allowed)
  {
    EXPECT_LE(relativeError(model.residual.df, stored.number(row, "df_residual")), allowed.df);
    if (model.residual.df == 0) return;
    EXPECT_LE(relativeError(model.residual.value, stored.number(row, "var_residual")), allowed.residual);
    if (model.terms.empty()) return;
    EXPECT_LE(model.deviance, stored.number(row, "reml_deviance") + 1e-6);
    EXPECT_GE(model.deviance, stored.number(row, "reml_deviance") - allowed.deviance_below);
    double sum = model.residual.value;
    for (const Term term : model.terms) sum += model.variance(term);
    for (const Term term : {Term::Mixture, Term::TechRep, Term::Run, Term::Subject})
      EXPECT_LE(absoluteError(model.variance(term), stored.number(row, "var_" + termName(term))) / sum, allowed.components);
  }
}

TEST(TmtReference, ModelsFromStoredSummaries)
{
  SKIP_WITHOUT_SHARED();
  const std::vector<TmtCase> cases = tmtCases("models");
  ASSERT_EQ(cases.size(), 17U);
  for (const TmtCase& study : cases)
  {
    const std::map<std::string, ProteinModel> models = fitAll(study, study.design(), {});
    const ReferenceTable stored = bestTable(study, "models");
    EXPECT_EQ(std::ranges::count_if(models, [](const auto& entry) { return entry.second.values > 0; }), stored.rows()) << study.name;
    for (int i = 0; i < stored.rows(); ++i)
    {
      const std::string& protein = stored.text(i, "Protein");
      SCOPED_TRACE(study.name + " " + protein);
      const ProteinModel& model = models.at(protein);
      EXPECT_EQ(model.values, stored.number(i, "n"));
      EXPECT_EQ(model.fitted ? modelName(model.terms) : "none", stored.text(i, "model"));
      EXPECT_EQ(model.degenerate, isListed(degenerate, study, protein));
      if (const auto excess = local_minima.find(study.name + " " + protein); excess != local_minima.end())
        EXPECT_NEAR((stored.number(i, "reml_deviance") - model.deviance) / excess->second, 1, 0.02);
      else if (model.fitted && !model.degenerate) compareModel(model, stored, i, tolerances(study, model));
    }
  }
}

TEST(TmtReference, TestsFromStoredSummaries)
{
  SKIP_WITHOUT_SHARED();
  for (const TmtCase& study : tmtCases("comparisons"))
  {
    const Design design = study.design();
    const Contrasts contrasts = contrastsOf(study, design);
    const std::map<std::string, ProteinModel> models = fitAll(study, design, contrasts);
    const std::map<std::string, std::vector<double>> abundances = study.abundances();
    const Moderation none{{}, bestTable(study, "prior").number(0, "total_df")};
    const ReferenceTable stored = bestTable(study, "comparisons");
    for (int i = 0; i < stored.rows(); ++i)
    {
      const std::string& protein = stored.text(i, "Protein");
      SCOPED_TRACE(study.name + " " + protein + " " + stored.text(i, "Label"));
      const ProteinModel& model = models.at(protein);
      if (model.degenerate || local_minima.contains(study.name + " " + protein)) continue;
      const int k = static_cast<int>(std::ranges::find(contrasts, stored.text(i, "Label"), &Contrast::label) - contrasts.begin());
      const Issue screened = screeningIssue(abundances.at(protein), design, contrasts[k]);
      const TestResult test = screened == Issue::None ? testContrast(model, k, none) : TestResult{.issue = screened};
      if (screened == Issue::None && screeningIssue(abundances.at(protein), design, contrasts[k], 1) == Issue::TooFewValues)
      {
        EXPECT_EQ(test.issue, Issue::NotEstimable); // a condition is absent, and R tests another contrast instead
        continue;
      }
      const Tolerances allowed = tolerances(study, model);
      EXPECT_EQ(test.issue == Issue::None ? "NA" : issueName(test.issue), stored.text(i, "issue"));
      EXPECT_LE(relativeError(test.df, stored.number(i, "DF")), allowed.df);
      EXPECT_LE(logError(test.p, stored.number(i, "pvalue")), allowed.p);

      const double log2fc = stored.number(i, "log2FC");
      EXPECT_LE(absoluteError(test.log2fc, std::isinf(log2fc) ? missing : log2fc), allowed.log2fc);
      EXPECT_LE(relativeError(test.se, stored.number(i, "SE")), allowed.se);
    }
  }
}

TEST(TmtReference, ModerationAndAdjustmentFromStoredModelsAndTests)
{
  SKIP_WITHOUT_SHARED();
  for (const TmtCase& study : tmtCases("comparisons_moderated"))
  {
    SCOPED_TRACE(study.name);
    const ReferenceTable fits = study.table("models");
    const std::vector<ProteinModel> models = storedModels(fits);
    const Moderation moderation = poolModels(models, true);
    const ReferenceTable prior = study.table("prior");
    EXPECT_LE(relativeError(moderation.prior.value, prior.number(0, "variance_prior")), 1e-7);
    EXPECT_LE(relativeError(moderation.prior.df, prior.number(0, "df_prior")), 1e-7);
    EXPECT_LE(relativeError(moderation.total_df, prior.number(0, "total_df")), 1e-7);

    std::map<std::string, ProteinModel> by_name;
    for (int i = 0; i < fits.rows(); ++i) by_name[fits.text(i, "Protein")] = models[i];
    const Design design = study.design();
    const Contrasts contrasts = contrastsOf(study, design);
    const std::map<std::string, ProteinModel> own_fits = fitAll(study, design, contrasts);
    const ReferenceTable plain = study.table("comparisons");
    const ReferenceTable moderated = study.table("comparisons_moderated");
    for (int k = 0; k < length(contrasts); ++k)
    {
      ContrastResults results;
      std::vector<int> rows;
      std::vector<double> only_in_r;
      for (int i = 0; i < plain.rows(); ++i)
      {
        if (plain.text(i, "Label") != contrasts[k].label || isMissing(moderated.number(i, "pvalue"))) continue;
        const std::string& protein = plain.text(i, "Protein");
        ProteinModel model = by_name.at(protein);
        LinearEstimate estimate{plain.number(i, "log2FC"), std::pow(plain.number(i, "SE"), 2) / model.residual.value,
                                plain.number(i, "DF")};
        if (model.residual.df == 0) // there is no stored standard error to start from
          estimate.unscaled_variance = own_fits.at(protein).contrasts[k].unscaled_variance;
        model.contrasts = {{estimate}};
        if (isMissing(estimate.unscaled_variance)) // a condition is absent, and R tests another contrast instead
        {
          only_in_r.push_back(moderated.number(i, "pvalue"));
          continue;
        }
        results.tests.push_back(testContrast(model, 0, moderation));
        rows.push_back(i);
      }
      std::vector<double> p(rows.size());
      std::ranges::transform(results.tests, p.begin(), &TestResult::p);
      p.insert(p.end(), only_in_r.begin(), only_in_r.end());
      const std::vector<double> adjusted = adjustBenjaminiHochberg(p);
      for (int t = 0; t < length(rows); ++t)
      {
        SCOPED_TRACE(plain.text(rows[t], "Protein") + " " + contrasts[k].label);
        EXPECT_LE(relativeError(results.tests[t].se, moderated.number(rows[t], "SE")), 1e-7);
        EXPECT_LE(relativeError(results.tests[t].df, moderated.number(rows[t], "DF")), 1e-7);
        EXPECT_LE(logError(results.tests[t].p, moderated.number(rows[t], "pvalue")), 1e-7);
        EXPECT_LE(logError(adjusted[t], moderated.number(rows[t], "adj.pvalue")), 1e-7);
      }
    }
  }
}

TEST(TmtReference, PlanningFromStoredModels)
{
  SKIP_WITHOUT_SHARED();
  const TmtCase study = tmtCases("sample_size").at(0);
  const std::vector<ProteinModel> models = storedModels(study.table("models"));
  const double variance = planningVariance(models) - typicalVariance(models, Term::Subject); // R leaves the subjects out
  const ReferenceTable sizes = study.table("sample_size");
  for (int i = 0; i < sizes.rows(); ++i)
    EXPECT_EQ(std::nearbyint(replicatesNeeded(variance, sizes.number(i, "desiredFC"), 0.9, 0.05)), sizes.number(i, "numSample")) << i;

  const Table plan = planSampleSize(variance, {}, 0.05);
  const ReferenceTable powers = study.table("power");
  ASSERT_EQ(plan.rows(), sizes.rows() + powers.rows());
  for (int i = 0; i < powers.rows(); ++i)
    for (const std::string& column : powers.header())
      EXPECT_DOUBLE_EQ(plan[column].numbers[sizes.rows() + i], powers.number(i, column)) << i;

  EXPECT_EQ(std::nearbyint(replicatesNeeded(planningVariance(models), 1.25, 0.9, 0.05)), 29);
}
