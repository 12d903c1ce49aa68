#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/methods/empire/Diagnostics.h>
#include <diffquant/methods/empire/Empire.h>
#include <diffquant/quantify/FeatureIndex.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant::Empire
{
  namespace
  {
    void checkDesign(const Design& design)
    {
      if (const Factor plexes = design.plexes(); plexes.levels.size() > 1)
        throw Error(Fault::IncompatibleData,
                    "EmpiReQuant compares channels of one plex, but the design has {}: {}. Use TMTMixedModel or ProteinDEqMS.",
                    plexes.levels.size(), quoteList(plexes.levels));
      if (!design.blocks.empty() || !design.covariates.empty())
        throw Error(Fault::BadOption, "EmpiReQuant has no model to which {} could be added. Use ProteinDEqMS or PeptideSharedLRT.",
                    design.blocks.empty() ? "-covariates" : "-blocks");
    }

    void checkOptions(const Options& options, const Contrasts& contrasts)
    {
      if (options.min_values < 2)
        throw Error(Fault::BadOption,
                    "-min_values is {}, but EmpiReQuant needs at least 2 values of a peptide in each condition. "
                    "ProteinDEqMS and PeptideSharedLRT use single values too.",
                    options.min_values);
      if (!options.shift) return;
      if (!(std::abs(*options.shift) <= 100))
        throw Error(Fault::BadOption, "-shift is {}. Give a log2 ratio between -100 and 100.", *options.shift);
      const Normalization method = options.normalization.method;
      if (!options.normalization.constant_proteins.empty() || method == Normalization::Median || method == Normalization::Mode)
        throw Error(Fault::BadOption, "-shift and {} both set the shift between the conditions. Give one of them.",
                    options.normalization.constant_proteins.empty() ? "-normalization" : "-normalization_proteins");
      if (contrasts.size() > 1)
        throw Error(Fault::BadOption,
                    "-shift is the shift between two conditions, but there are {} contrasts. "
                    "Name one with -contrasts, or use -normalization_proteins.",
                    contrasts.size());
    }

    PerSide<int> conditionsOf(const Contrast& contrast)
    {
      const auto position = [&](double weight) {
        return static_cast<int>(std::ranges::find_if(contrast.weights, [&](double w) { return std::abs(w - weight) < epsilon; }) -
                                contrast.weights.begin());
      };
      const PerSide<int> conditions{position(-1), position(1)};
      const int count = length(contrast.weights);
      if (std::max(conditions[A], conditions[B]) == count || std::ranges::count(contrast.weights, 0.0) != count - 2)
        throw Error(Fault::BadOption,
                    "EmpiReQuant compares one condition with one other, which the contrast '{}' does not. "
                    "Use ProteinDEqMS or PeptideSharedLRT.",
                    contrast.label);
      return conditions;
    }

    /// Each pair has its own normalisation, but there is one table of abundances. Conditions keep the offsets of the first pair that
    /// holds them, and later pairs are attached to those.
    void adoptOffsets(const Comparison& comparison, const std::vector<bool>& constant, RunOffsets& offsets)
    {
      for (int r = 0; r < length(comparison.runs); ++r)
      {
        const ComparedRun& run = comparison.runs[r];
        if (run.first == run.end) continue;
        std::vector<int> columns = run.columns[A];
        columns.insert(columns.end(), run.columns[B].begin(), run.columns[B].end());
        const auto distance_to = [&](std::span<const double> known) {
          std::vector<double> distances(columns.size());
          std::ranges::transform(columns, distances.begin(), [&](int c) { return known[c] - run.offsets[c]; });
          return mean(distances);
        };
        double distance = countPresent(offsets[r]) == 0 ? 0 : distance_to(offsets[r]);
        if (isMissing(distance))
          distance = distance_to(completeOffsets(run.matrix->values, rowsOfGroups(*run.matrix, constant), offsets[r]));
        for (const int c : columns)
          if (isMissing(offsets[r][c])) offsets[r][c] = run.offsets[c] + distance;
      }
    }

    void addAbundances(const Experiment& experiment, const RunOffsets& offsets, Results& results, const RunLog& log)
    {
      const std::vector<std::vector<FeatureRef>> features = featuresByGroup(experiment);
      results.offsets = offsetsBySample(experiment, offsets, length(results.design.samples));
      results.abundances = Matrix(length(features), length(results.design.samples));
      log.forEach("Summarising proteins", length(features), [&](int g) {
        results.proteins[g].features = length(features[g]);
        polishLevels(experiment, offsets, features[g], results.abundances.row(g));
      });
    }

    Table extraColumns(std::span<const ProteinScore> proteins, std::span<const Variance> inflation, Variant method)
    {
      const int count = length(proteins);
      std::vector<double> raw_p(count);
      for (int g = 0; g < count; ++g) raw_p[g] = twoSidedP(proteins[g].raw_sum / proteins[g].raw_sd, infinite);
      Table extra;
      extra.addEach("score", count, [&](int g) { return proteins[g].score; });
      extra.addEach("outlier_peptides", count, [&](int g) { return proteins[g].peptides > 0 ? proteins[g].outliers : missing; });
      if (method == Variant::Calibrated)
      {
        extra.addEach("inflation", count, [&](int g) { return proteins[g].inflation; });
        extra.addEach("moderated_inflation", count, [&](int g) { return inflation.empty() ? missing : inflation[g].value; });
        return extra;
      }
      extra.addEach("raw_sum", count, [&](int g) { return proteins[g].raw_sum; });
      extra.addEach("raw_sd", count, [&](int g) { return proteins[g].raw_sd; });
      extra.add("raw_pvalue", raw_p);
      extra.add("raw_adj_pvalue", adjustBenjaminiHochberg(raw_p));
      return extra;
    }

    ContrastResults reportScores(const Contrast& contrast, std::span<const ProteinScore> proteins, std::span<const Variance> inflation,
                                 Variant method)
    {
      ContrastResults results{contrast, std::vector<TestResult>(proteins.size()), extraColumns(proteins, inflation, method)};
      parallelFor(length(proteins), [&](int g) {
        if (proteins[g].peptides == 0) return;
        const Variance unit = inflation.empty() ? Variance{1, infinite} : inflation[g];
        TestResult& test = results.tests[g];
        test.features = proteins[g].peptides;
        test.log2fc = proteins[g].log2fc;
        test.statistic = proteins[g].score / std::sqrt(test.features * unit.value);
        test.p = twoSidedP(test.statistic, unit.df);
        if (!inflation.empty()) test.df = unit.df;
      });
      results.adjust();
      return results;
    }

    void explainRows(const Catalog& catalog, Results& results)
    {
      for (ContrastResults& contrast : results.contrasts)
        for (int g = 0; g < length(contrast.tests); ++g)
        {
          TestResult& test = contrast.tests[g];
          test.countSides(results.abundances.row(g), results.design, contrast.contrast);
          if (test.features > 0) continue;
          test.issue = catalog.groups[g].issue != Issue::None ? catalog.groups[g].issue : test.missingSides();
          if (test.issue == Issue::None) test.issue = Issue::TooFewValues;
        }
    }

    void announce(const PairTest& test, const std::string& label, const Options& options, RunLog& log)
    {
      log.info("{}: {} peptides in {} intensity windows; log2 shift between the conditions {:.3f} ({}).", label,
               test.comparison.peptides.size(), test.scores.noise.size(), mean(test.shifts), describeShift(options));
      if (std::max(test.comparison.width(A), test.comparison.width(B)) > options.exact_up_to)
        log.info("{}: with more than {} samples in a condition, fold changes are binned and the noise is learnt from a fixed share of the "
                 "pairs.",
                 label, options.exact_up_to);
    }

    std::string describe(const Options& options)
    {
      std::string text =
          fmt::format("Each pair of conditions was compared with MS-EmpiRe (Ammar et al. 2019), on the peptides with at least {} "
                      "values in both. ",
                      options.min_values);
      if (options.normalization.method != Normalization::None)
        text += fmt::format("Replicates were levelled by their median fold changes, and the conditions by {}. ", describeShift(options));
      else if (options.shift) text += fmt::format("The numerator was lowered by {} log2 units. ", *options.shift);
      text += "Peptide fold changes were scored against empirical error distributions at their intensity, corrected for outlying values "
              "and peptides, and summed per protein. ";
      if (options.method == Variant::Calibrated)
        text += "To allow for peptides that vary together among replicates, each sum was divided by a moderated estimate of its standard "
                "deviation and referred to Student's t distribution. ";
      return text + "P-values were adjusted by the method of Benjamini and Hochberg within each comparison.";
    }
  }

  Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options, RunLog& log)
  {
    requirePeptideLevel(experiment, "EmpiReQuant");
    checkDesign(design);
    checkOptions(options, contrasts);
    std::vector<PerSide<int>> pairs(contrasts.size());
    std::ranges::transform(contrasts, pairs.begin(), conditionsOf);
    const std::vector<bool> constant = groupsForNormalization(experiment.catalog, options.normalization, log);
    if (options.method == Variant::Published)
      log.warn("The published test takes a protein's peptides as independent. Among biological replicates they are not, and it reports "
               "far more false changes than the FDR says. Use -method calibrated unless the replicates are technical.");

    Results results{options.method == Variant::Published ? "MS-EmpiRe" : "EmpiRe-calibrated", describe(options),
                    listGroups(experiment.catalog), design};
    RunOffsets offsets;
    for (const RunMatrix& matrix : experiment.runs)
      offsets.emplace_back(matrix.samples.size(), options.normalization.method == Normalization::None && !options.shift ? 0 : missing);
    std::vector<std::string> failures;
    for (int c = 0; c < length(contrasts); ++c)
    {
      try
      {
        const PairTest test = testPair(experiment, design, pairs[c], options, constant, log);
        announce(test, contrasts[c].label, options, log);
        adoptOffsets(test.comparison, constant, offsets);
        results.contrasts.push_back(reportScores(contrasts[c], test.scores.proteins, test.inflation, options.method));
        results.diagnostics["error_distributions"].append(tabulateErrors(test, contrasts[c].label));
        results.diagnostics["shifts"].append(tabulateShifts(test, design, contrasts[c].label));
      }
      catch (const Error& error)
      {
        failures.push_back(fmt::format("'{}' is not tested. {}", contrasts[c].label, error.what()));
        if (failures.size() == contrasts.size()) throw;
        results.contrasts.push_back(reportScores(contrasts[c], std::vector<ProteinScore>(results.proteins.size()), {}, options.method));
      }
    }
    for (const std::string& failure : failures) log.warn("{}", failure);

    for (int b = 0; b < length(offsets); ++b)
      offsets[b] = completeOffsets(experiment.runs[b].values, rowsOfGroups(experiment.runs[b], constant), std::move(offsets[b]));
    addAbundances(experiment, offsets, results, log);
    explainRows(experiment.catalog, results);
    return results;
  }
}
