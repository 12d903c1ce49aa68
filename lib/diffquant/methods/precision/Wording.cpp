#include <diffquant/base/Text.h>
#include <diffquant/design/RandomSubjects.h>
#include <diffquant/methods/precision/Wording.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/testing/AcrossPlexes.h>

namespace DiffQuant::Precision
{
  namespace
  {
    constexpr int curve_points = 40;

    /// From the scale of the curves to that of the input.
    double meanOffset(const Abundances& abundances)
    {
      RunningMean offset;
      for (const IonReader::Column& column : abundances.columns()) offset.add(column.offset);
      return offset.value();
    }

    double pointBetween(double first, double last, int point)
    {
      return first + (last - first) * (point % curve_points) / (curve_points - 1);
    }

    void describeAbundances(const Calibration& calibration, const Experiment& experiment, const Ingredients& ingredients,
                            Paragraph& paragraph)
    {
      if (calibration.knows_noise)
        paragraph.add(fmt::format("The log2 abundance of each {} in each sample was fitted together with an effect of each of its peptide "
                                  "ions or spectra, by {}{}least squares.",
                                  levelName(experiment.kind.level), ingredients.robustness ? "robust " : "",
                                  ingredients.ion_weights ? "precision-weighted " : ""));
      if (!ingredients.gaps) return paragraph.add("Missing values were ignored and not imputed.");
      paragraph.add(fmt::format("Missing values were not imputed, but entered the likelihood through a curve of the probability of "
                                "detection against intensity (after {}), which was estimated for each sample.",
                                paragraph.cite(detectionCurvePaper())));
    }
  }

  Reference detectionCurvePaper()
  {
    return {.label = "Li and Smyth 2023",
            .authors = "Li M, Smyth GK",
            .title =
                "Neither random nor censored: estimating intensity-dependent probabilities for missing values in label-free proteomics",
            .source = "Bioinformatics. 2023; 39, 5: btad200",
            .doi = "10.1093/bioinformatics/btad200"};
  }

  void explainFit(const AbundanceData& data, const Rows& rows, RunLog& log)
  {
    log.info("Each variance is moderated by those of similar proteins, as in limma. This prior is worth {:.3g} degrees of freedom.",
             rows.priorDf());
    std::vector<std::string> noisy;
    const std::vector<double>& factors = rows.weights().sampleFactors();
    for (int s = 0; s < length(factors); ++s)
      if (factors[s] >= 1.5) noisy.push_back(data.model.samples[s].name);
    if (!noisy.empty())
      log.info("These samples scatter far more than the others, and so get less weight in the tests: {}.", quoteList(noisy, 10));
  }

  void explainDepth(const ContrastResults& results, RunLog& log)
  {
    const std::vector<double>& of_depth = results.extra["SE.depth"].numbers;
    const int widened = length(indicesWhere(length(of_depth), [&](int p) { return of_depth[p] > results.tests[p].se / 2; }));
    if (widened <= 0.05 * countPresent(of_depth)) return;
    log.info("{}: one side has more missing values than the other, which widens the standard errors of {} rows of low abundance (column "
             "SE.depth).",
             results.contrast.label, widened);
  }

  Paragraph describeAnalysis(const AbundanceData& data, const Experiment& experiment, const Ingredients& ingredients)
  {
    const Calibration& calibration = data.abundances.calibration();
    Paragraph paragraph;
    describeAbundances(calibration, experiment, ingredients, paragraph);
    describeNormalization(data.quantities.normalization, paragraph);
    const bool weighted = (calibration.knows_noise && ingredients.abundance_weights) || ingredients.sample_weights;
    paragraph.add(fmt::format("A {}linear {}model ({}) was fitted to each {}, and contrasts were assessed with moderated t tests ({}).",
                              weighted ? "weighted " : "", data.model.random_subjects ? "mixed " : "", mixedFormula(data.model),
                              levelName(experiment.kind.level), paragraph.cite(empiricalBayesPaper())));
    if (calibration.knows_noise && ingredients.ion_bias)
      paragraph.add("Standard errors were widened where peptide ions disagreed on a change or were not measured on both sides.");
    if (ingredients.gaps) paragraph.add("Standard errors allowed for differences in depth between the conditions.");
    if (ingredients.absent_conditions)
      paragraph.add("Where a protein was not detected in a condition, the p-value was derived from the probability of missing it there if "
                    "it had not changed, and the fold change is an extrapolation. Where two conditions differed in how often a protein was "
                    "detected, Fisher's exact test, with its p-value doubled, could take the place of the t test.");
    if (!data.across_plexes.empty()) describeAcrossPlexes(data.model, paragraph);
    return paragraph;
  }

  Table tabulateDetection(const Abundances& abundances, const Design& design)
  {
    constexpr int most_curves = 48;
    const Calibration& calibration = abundances.calibration();
    const auto sample_of = [&](int column) -> const Sample& { return design.samples[abundances.columns()[column].sample]; };
    const std::vector<int> columns =
        evenSelection(indicesWhere(length(calibration.model.curves), [&](int c) { return sample_of(c).isTested(); }), most_curves);
    const auto intensity = [&](int i) { return pointBetween(calibration.lowest - 2, calibration.highest, i); };
    const int rows = curve_points * length(columns);
    const double offset = meanOffset(abundances);
    Table table;
    table.addEach("curve", rows, [&](int i) { return i / curve_points; });
    table.addEach("sample", rows, [&](int i) { return sample_of(columns[i / curve_points]).name; });
    table.addEach("condition", rows, [&](int i) { return design.conditions[sample_of(columns[i / curve_points]).condition]; });
    table.addEach("log2_intensity", rows, [&](int i) { return intensity(i) + offset; });
    table.addEach("chance", rows, [&](int i) { return calibration.model.curves[columns[i / curve_points]].at(intensity(i)).seen; });
    return table;
  }

  Table tabulateNoise(const Abundances& abundances)
  {
    const Calibration& calibration = abundances.calibration();
    const auto intensity = [&](int i) { return pointBetween(calibration.lowest, calibration.highest, i); };
    const int rows = calibration.knows_noise && calibration.intensities ? curve_points : 0;
    const double offset = meanOffset(abundances);
    Table table;
    table.addEach("log2_intensity", rows, [&](int i) { return intensity(i) + offset; });
    table.addEach("sd", rows, [&](int i) { return std::sqrt(calibration.model.noise(intensity(i))); });
    return table;
  }
}
