// The closed forms against regressions that are written out in full, on designs that the R package cannot take.

#include <support/PeptideStudies.h>

#include <diffquant/methods/pepa/Pepa.h>
#include <diffquant/methods/pepa/Scatter.h>
#include <diffquant/stats/Decompositions.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Random.h>

#include <gtest/gtest.h>

using namespace DiffQuant;
using namespace DiffQuant::Pepa;
using namespace DiffQuant::Testing;

namespace
{
  using Vector = std::vector<double>;

  struct Layout
  {
    const char* name;
    int samples; ///< Of three conditions in turn.
    int block_size = 0;
    bool covariate = false;
    bool plexes = false; ///< Two, the first run twice, each with a reference channel.
  };

  Study randomStudy(const Layout& layout, int copies = 1)
  {
    Random random(layout.samples);
    std::vector<std::string> conditions(layout.samples);
    for (int s = 0; s < layout.samples; ++s) conditions[s] = std::string(1, static_cast<char>('A' + s % 3));
    Study study{{}, designOf(conditions)};
    if (layout.block_size > 0) study.design.blocks.push_back({"block", std::vector<std::string>(layout.samples / layout.block_size)});
    if (layout.covariate) study.design.covariates.push_back({"age"});
    for (int s = 0; s < layout.samples; ++s)
    {
      for (Factor& block : study.design.blocks) block.category.push_back(s / layout.block_size);
      for (Covariate& covariate : study.design.covariates) covariate.value.push_back(random.normal(50, 10));
    }
    std::vector<std::vector<int>> runs{indices(layout.samples)};
    if (layout.plexes)
    {
      runs.assign(3, {});
      for (int s = 0; s < layout.samples; ++s) runs[s < layout.samples / 2 ? 0 : 1].push_back(s);
      runs[2].assign(runs[0].rbegin(), runs[0].rend());
      for (const int s : {0, layout.samples - 1}) study.design.samples[s].condition = -1;
    }
    std::vector<std::string> parents;
    for (int copy = 0; copy < copies; ++copy) parents.insert(parents.end(), {"P", "P", "P;Q", "Q"});
    for (const std::vector<int>& samples : runs)
    {
      Matrix values(length(parents), length(samples));
      for (double& value : values.values()) value = random.uniform() < 0.15 ? missing : random.normal(20, 1);
      addRun(study.experiment, samples, parents, values);
    }
    return study;
  }

  /// A measured value in a tested sample.
  struct Cell
  {
    int peptide;
    bool of_p; ///< The peptide belongs to the protein P.
    int sample;
    double value;
  };

  std::vector<Cell> listCells(const Study& study)
  {
    std::vector<Cell> cells;
    for (const RunMatrix& block : study.experiment.runs)
      for (int row = 0; row < block.values.rows(); ++row)
        for (int c = 0; c < block.values.columns(); ++c)
          if (study.design.samples[block.samples[c]].condition >= 0 && !isMissing(block.values(row, c)))
            cells.push_back({block.features[row].peptide, row % 4 < 3, block.samples[c], block.values(row, c)});
    return cells;
  }

  /// Patterns of the three conditions' means: those that every peptide may have, and those under test.
  struct Hypothesis
  {
    Vector weights;
    std::vector<Vector> free;
    std::vector<Vector> tested;
  };

  const std::vector<Hypothesis> hypotheses{{{-1, 1, 0}, {{1, 1, 0}, {0, 0, 1}}, {{0, 1, 0}}},
                                           {{-2, 1, 1}, {{1, 1, 1}, {0, 1, -1}}, {{0, 1, 0}}},
                                           {{}, {{1, 1, 1}}, {{0, 1, 0}, {0, 0, 1}}}};

  /// The free columns of each of `peptides` peptides, then the tested ones if wanted.
  Matrix writeModel(const Design& design, const std::vector<Cell>& cells, int peptides, const Hypothesis& hypothesis, bool alternative)
  {
    const Matrix model = design.modelMatrix();
    const int patterns = length(hypothesis.free);
    const int width = patterns + model.columns() - 3;
    Matrix x(length(cells), peptides * width + length(hypothesis.tested), 0);
    for (int i = 0; i < length(cells); ++i)
    {
      const Cell& cell = cells[i];
      const int condition = design.samples[cell.sample].condition;
      for (int c = 0; c < width; ++c)
        x(i, cell.peptide * width + c) = c < patterns ? hypothesis.free[c][condition] : model(cell.sample, c - patterns + 3);
      for (int c = 0; c < length(hypothesis.tested) && alternative && cell.of_p; ++c)
        x(i, peptides * width + c) = hypothesis.tested[c][condition];
    }
    return x;
  }

  struct Fit
  {
    double squares = 0;
    int rank = 0;
    double last = 0;          ///< Coefficient,
    double last_variance = 0; ///< and its variance for a residual variance of 1.
    Vector residuals;
  };

  Fit regress(const Matrix& x, const Vector& y)
  {
    const SingularValues svd = decomposeSingular(x);
    const Vector coefficients = solveLeastSquares(svd, y);
    Fit fit{0, length(svd.values), coefficients.back()};
    for (int i = 0; i < x.rows(); ++i) fit.residuals.push_back(y[i] - dot(x.row(i), coefficients));
    fit.squares = dot(fit.residuals, fit.residuals);
    for (int k = 0; k < fit.rank; ++k) fit.last_variance += std::pow(svd.v(x.columns() - 1, k) / svd.values[k], 2);
    return fit;
  }

  Vector valuesOf(const std::vector<Cell>& cells)
  {
    Vector y;
    for (const Cell& cell : cells) y.push_back(cell.value);
    return y;
  }

  /// One peptide's cells, as if it were the only one and belonged to P.
  std::vector<Cell> cellsOf(std::vector<Cell> cells, int peptide)
  {
    std::erase_if(cells, [&](const Cell& cell) { return cell.peptide != peptide; });
    for (Cell& cell : cells) cell = {0, true, cell.sample, cell.value};
    return cells;
  }

  bool isInformative(const Design& design, const std::vector<Cell>& own, const Hypothesis& hypothesis)
  {
    return regress(writeModel(design, own, 1, hypothesis, true), valuesOf(own)).rank >
           regress(writeModel(design, own, 1, hypothesis, false), valuesOf(own)).rank;
  }

  class BruteForce : public testing::TestWithParam<Layout>
  {
  };
}

TEST_P(BruteForce, LikelihoodRatio)
{
  const Study study = randomStudy(GetParam());
  const int peptides = study.experiment.catalog.peptides.size();
  for (const Hypothesis& hypothesis : hypotheses)
  {
    std::vector<Cell> cells = listCells(study);
    int used = peptides;
    for (int k = 0; k < peptides; ++k)
      if (!isInformative(study.design, cellsOf(cells, k), hypothesis))
        used -= std::erase_if(cells, [&](const Cell& cell) { return cell.peptide == k; }) > 0 ? 1 : 0;
    const Fit null = regress(writeModel(study.design, cells, peptides, hypothesis, false), valuesOf(cells));
    const Fit changed = regress(writeModel(study.design, cells, peptides, hypothesis, true), valuesOf(cells));
    const double statistic = (length(cells) - null.rank + used) * std::log(null.squares / changed.squares);

    RunLog log;
    const bool overall = hypothesis.weights.empty();
    Contrasts contrasts;
    if (!overall) contrasts.push_back({"change", hypothesis.weights});
    const Results results = analyse(study.experiment, study.design, contrasts,
                                    {.method = Variant::Ml, .overall = overall, .common = {{Normalization::None}}}, log);
    const TestResult& test = results.contrasts.at(0).tests[rowOf(results, "P")];
    EXPECT_NEAR(test.statistic, statistic, 1e-8);
    EXPECT_NEAR(std::log(test.p), std::log(chiSquaredUpperTail(statistic, changed.rank - null.rank)), 1e-8);
    EXPECT_EQ(test.df, length(cells) - changed.rank);
    if (overall) continue;
    EXPECT_NEAR(test.log2fc, changed.last, 1e-9);
    EXPECT_NEAR(test.se, std::sqrt(changed.last_variance * changed.squares / test.df), 1e-9);
  }
}

TEST_P(BruteForce, Scatter)
{
  for (const int copies : {1, 4}) // few peptides go by pairs, many by a matrix
  {
    const Study study = randomStudy(GetParam(), copies);
    const int n = GetParam().samples;
    const Hypothesis& hypothesis = hypotheses[1];
    Random random(copies);
    std::vector<Term> terms;
    Vector residuals(n), contrast(n);
    Matrix biological(n, n, 0), technical(n, n, 0);
    RunOffsets offsets;
    for (const RunMatrix& block : study.experiment.runs)
    {
      offsets.emplace_back(block.samples.size());
      for (int row = 0; row < block.values.rows(); ++row)
      {
        const std::vector<Cell> own = cellsOf(listCells(study), block.features[row].peptide);
        if (!isInformative(study.design, own, hypothesis)) continue;
        const Term& term = terms.emplace_back(Term{{length(offsets) - 1, row}, random.normal(), random.normal(), random.uniform()});
        const Matrix x = writeModel(study.design, own, 1, hypothesis, true);
        for (int i = 0; i < length(own); ++i) // the fit of a unit vector is one column of each matrix
        {
          Vector unit(own.size());
          unit[i] = 1;
          const Fit fit = regress(x, unit);
          contrast[own[i].sample] += term.biological * fit.last / 2; // the positive weights sum to 2
          for (int j = 0; j < length(own); ++j)
          {
            residuals[own[j].sample] += term.weight * fit.residuals[j] * own[i].value;
            biological(own[j].sample, own[i].sample) += term.biological * fit.residuals[j];
            technical(own[j].sample, own[i].sample) += term.technical * fit.residuals[j];
          }
        }
      }
    }
    const Scatter scatter = measureScatter(SampleModel(study.experiment, study.design, offsets, {"", hypothesis.weights}), terms).front();
    EXPECT_NEAR(scatter.squares / dot(residuals, residuals), 1, 1e-9);
    EXPECT_NEAR(scatter.biological_variance / dot(contrast, contrast), 1, 1e-9);
    EXPECT_NEAR(scatter.biological_squares / dot(biological.values(), biological.values()), 1, 1e-9);
    EXPECT_NEAR(scatter.technical_spread / dot(technical.values(), technical.values()), 1, 1e-9);
  }
}

INSTANTIATE_TEST_SUITE_P(Designs, BruteForce,
                         testing::Values(Layout{"Few", 6}, Layout{"Plain", 18}, Layout{"Matched", 30, 3},
                                         Layout{"BatchesAndCovariate", 36, 18, true}, Layout{"Plexes", 16, 0, false, true},
                                         Layout{"PlexesAsBlocks", 20, 10, true, true}),
                         [](const auto& tested) { return tested.param.name; });
