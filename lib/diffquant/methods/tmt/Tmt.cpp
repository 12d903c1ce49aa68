#include <diffquant/base/Error.h>
#include <diffquant/methods/tmt/Account.h>
#include <diffquant/methods/tmt/Tmt.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <atomic>

namespace DiffQuant::Tmt
{
  namespace
  {
    /// A run with what its proteins' summaries need.
    struct IndexedRun
    {
      const RunMatrix* block = nullptr;
      std::vector<std::vector<int>> rows; ///< By protein.
      double floor = 0;                   ///< The least log2 value that counts, once normalised.
    };

    std::vector<IndexedRun> indexRuns(const Experiment& experiment, std::span<const double> offsets, double censor_quantile)
    {
      std::vector<IndexedRun> runs(experiment.runs.size());
      parallelFor(length(runs), [&](int r) {
        const RunMatrix& block = experiment.runs[r];
        runs[r] = {&block, rowsByGroup(block, length(experiment.catalog.groups)), leastUsableValue(block, offsets, censor_quantile)};
      });
      return runs;
    }

    int countIons(std::span<const IndexedRun> runs, int protein)
    {
      std::vector<std::pair<int, int>> ions;
      for (const IndexedRun& run : runs)
        for (const int row : run.rows[protein]) ions.emplace_back(run.block->features[row].peptide, run.block->features[row].charge);
      std::ranges::sort(ions);
      return static_cast<int>(std::unique(ions.begin(), ions.end()) - ions.begin());
    }

    /// Fills Results::abundances and the proteins' feature counts.
    void summariseProteins(const Experiment& experiment, const Options& options, Results& results, RunLog& log)
    {
      const std::vector<IndexedRun> runs = indexRuns(experiment, results.offsets, options.censor_quantile);
      results.abundances = Matrix(length(results.proteins), length(results.design.samples));
      std::atomic<std::int64_t> too_low = 0;
      std::atomic<std::int64_t> lone = 0;
      log.forEach("Summarising proteins", length(results.proteins), [&](int p) {
        results.proteins[p].features = countIons(runs, p);
        for (const auto& [block, rows, floor] : runs)
        {
          if (rows[p].empty()) continue;
          Matrix table = normalizedRows(*block, rows[p], results.offsets, floor);
          for (int i = 0; i < table.rows(); ++i)
          {
            const int kept = countPresent(table.row(i));
            if (const int lost = countPresent(block->values.row(rows[p][i])) - kept; lost > 0) too_low += lost;
            if (kept == 1 && options.summary == Summary::Msstats) ++lone;
          }
          const std::vector<double> levels = summarise(std::move(table), options.summary, options.impute);
          for (int c = 0; c < length(levels); ++c) results.abundances(p, block->samples[c]) = levels[c];
        }
      });
      log.removed(too_low, "values",
                  isMissing(options.censor_quantile) ? "they fall below 1 when normalised"
                                                     : "they lie below the limit of -censor_quantile");
      log.removed(lone, "features", "they have a single value in their run (-summary msstats)");
    }

    std::vector<ReferenceOutcome> linkRuns(Matrix& abundances, const Layout& layout, bool wanted)
    {
      std::vector<ReferenceOutcome> outcomes(abundances.rows());
      if (wanted) parallelFor(abundances.rows(), [&](int p) { outcomes[p] = normalizeToReference(abundances.row(p), layout); });
      return outcomes;
    }

    void testProteins(const Catalog& catalog, const Contrasts& contrasts, const Fits& fits, Results& results, const RunLog& log)
    {
      std::vector<std::string> names;
      for (const ProteinModel& model : fits.models) names.push_back(model.fitted ? modelName(model.terms) : "");
      for (const Contrast& contrast : contrasts)
      {
        results.contrasts.push_back({contrast, std::vector<TestResult>(names.size()), {}});
        results.contrasts.back().extra.add("model", names);
      }
      log.forEach("Testing", length(names), [&](int p) {
        const std::vector<std::string> flags = fits.flags(p);
        for (int k = 0; k < length(contrasts); ++k)
        {
          TestResult& test = results.contrasts[k].tests[p] = testContrast(fits.models[p], k, fits.moderation);
          test.features = results.proteins[p].features;
          test.countSides(results.abundances.row(p), results.design, contrasts[k]);
          if (catalog.groups[p].issue != Issue::None) test.issue = catalog.groups[p].issue;
          for (const std::string& flag : flags) test.addFlag(flag);
        }
      });
      parallelFor(length(contrasts), [&](int k) { results.contrasts[k].adjust(); });
    }
  }

  void Options::validate() const
  {
    if (!isMissing(censor_quantile) && !imputes())
      throw Error(Fault::BadOption, "-censor_quantile marks low values for imputation, so it needs -summary msstats and -impute true.");
    if (censor_quantile <= 0.75 || censor_quantile > 1)
      throw Error(Fault::BadOption, "-censor_quantile is {:g}. Give a number above 0.75 and at most 1, such as 0.999.", censor_quantile);
    if (!(planning.least_fold_change > 1 && planning.greatest_fold_change >= planning.least_fold_change &&
          planning.greatest_fold_change <= 20))
      throw Error(Fault::BadOption,
                  "-sample_size:fold_changes runs from {:g} to {:g}. Give the least and the greatest fold change, not logged, above 1 "
                  "and at most 20.",
                  planning.least_fold_change, planning.greatest_fold_change);
    if (!(planning.power > 0 && planning.power < 1))
      throw Error(Fault::BadOption, "-sample_size:power is {:g}. Give a number between 0 and 1, such as 0.9.", planning.power);
    if (std::ranges::any_of(planning.replicates, [](int replicates) { return replicates < 2; }))
      throw Error(Fault::BadOption, "-sample_size:replicates counts the replicates per condition, which must be at least 2.");
  }

  Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options, RunLog& log)
  {
    options.validate();
    if (design.conditions.size() < 2)
      throw Error(Fault::IncompatibleData,
                  "The design has fewer than two conditions besides reference and empty channels. Check -condition.");
    const Layout layout(design);
    explainDesign(layout, options, log);

    Results results{.method = options.moderated ? "MSstatsTMT-moderated" : "MSstatsTMT",
                    .description = describeMethod(layout, options),
                    .proteins = listGroups(experiment.catalog),
                    .design = design,
                    .offsets = channelOffsets(experiment, design, options.normalization, log)};
    summariseProteins(experiment, options, results, log);

    Fits fits{.references = linkRuns(results.abundances, layout, linksRuns(layout, options)),
              .models = std::vector<ProteinModel>(results.proteins.size()),
              .study_has_replicates = !layout.facts(design.testedSamples()).one_subject};
    log.forEach("Fitting models", length(fits.models),
                [&](int p) { fits.models[p] = fitProtein(results.abundances.row(p), layout, contrasts, options.min_values); });
    fits.moderation = poolModels(fits.models, options.moderated);
    explainFits(fits, options, log);

    testProteins(experiment.catalog, contrasts, fits, results, log);
    addDiagnostics(fits, results);
    results.diagnostics["sample_size"] = planSampleSize(planningVariance(fits.models), options.planning);
    return results;
  }
}
