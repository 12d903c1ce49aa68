// Features from the raw files; imputation and summaries from the stored features.

#include "Cases.h"

#include <diffquant/methods/tmt/Tmt.h>
#include <diffquant/prepare/Spectra.h>
#include <diffquant/quantify/SummariseRuns.h>
#include <diffquant/stats/CensoredImputation.h>

#include <support/Studies.h>

#include <algorithm>

using namespace DiffQuant;
using namespace DiffQuant::Testing;
using namespace DiffQuant::Tmt;

namespace
{
  /// R's imputation stops at its iteration limit, far from the maximum.
  const std::map<std::string, std::set<int>> unconverged{{"sim-sparse-timecourse", {6, 28, 54}}, {"sim-sparse-controlled", {138}}};

  Options optionsOf(const TmtCase& study)
  {
    const std::map<std::string, Summary> summaries{
        {"", Summary::Msstats}, {"MedianPolish", Summary::Polish}, {"Median", Summary::Median}, {"LogSum", Summary::LogSum}};
    return {.summary = summaries.at(study.argument("method")),
            .impute = study.argument("impute") != "false",
            .censor_quantile = std::stod(study.argument("max-quantile", "0")),
            .reference_normalization = study.argument("reference-norm") != "false",
            .common = {{study.argument("global-norm") == "false" ? Normalization::None : Normalization::Classic}}};
  }

  Experiment storedFeatures(const TmtCase& study, const Design& design)
  {
    const ReferenceTable stored = study.table("features");
    Experiment experiment{.kind = {.labels = LabelKind::Isobaric}};
    NameTable runs;
    for (int s = 0; s < length(design.samples); ++s)
    {
      const int run = runs.intern(design.samples[s].run);
      experiment.runs.resize(runs.size());
      experiment.runs[run].samples.push_back(s);
    }
    NameTable proteins;
    std::vector<std::vector<double>> values(runs.size());
    for (int i = 0; i < stored.rows(); ++i)
    {
      const int run = runs.find(stored.text(i, "Run"));
      RunMatrix& block = experiment.runs.at(run);
      block.features.push_back({experiment.catalog.peptides.intern(stored.text(i, "PeptideSequence")),
                                static_cast<int>(stored.number(i, "Charge")), 0, proteins.intern(stored.text(i, "ProteinName"))});
      for (const int s : block.samples) values[run].push_back(std::log2(stored.number(i, design.samples[s].channel)));
    }
    for (int run = 0; run < runs.size(); ++run)
    {
      RunMatrix& block = experiment.runs[run];
      block.values = Matrix(length(block.features), length(block.samples));
      std::ranges::copy(values[run], block.values.values().begin());
    }
    for (int p = 0; p < proteins.size(); ++p) experiment.catalog.groups.push_back({std::string(proteins[p])});
    return experiment;
  }

  Study readRawFile(const TmtCase& study)
  {
    const auto path = [&](const char* key) { return study.argument(key).empty() ? "" : sharedPath("data/" + study.argument(key)); };
    const ReadOptions reading{.protein_groups = path("protein-groups"),
                              .protein_column = study.argument("protein-column"),
                              .max_qvalue = std::stod(study.argument("qvalue-cutoff", "0.01"))};
    DesignedInput input = loadInput(path("input"), path("annotation"), {}, reading);
    RunLog log;
    return prepareSpectra(std::move(input.measurements), input.design,
                          {.exclude = "", .min_features = study.argument("remove-single-feature") == "true" ? 2 : 1},
                          {study.argument("remove-few") == "false" ? 1 : 3,
                           study.argument("psm-summary") == "max" ? SpectrumChoice::Max : SpectrumChoice::Sum},
                          log);
  }

  /// Each sample as "run channel" without the punctuation that R deletes.
  std::vector<std::string> sampleKeys(const Design& design)
  {
    std::vector<std::string> keys;
    keys.reserve(design.samples.size());
    for (const Sample& sample : design.samples) keys.push_back(headerKey(sample.run) + " " + headerKey(sample.channel));
    return keys;
  }

  /// The log2 intensities of each peptide ion ("protein peptide charge"), by sample.
  std::map<std::string, std::map<std::string, double>> listIons(const Experiment& experiment, const Design& design)
  {
    const std::vector<std::string> samples = sampleKeys(design);
    std::map<std::string, std::map<std::string, double>> ions;
    for (const RunMatrix& run : experiment.runs)
      for (int row = 0; row < run.values.rows(); ++row)
      {
        const Feature& feature = run.features[row];
        std::string peptide(experiment.catalog.peptides[feature.peptide]);
        std::erase(peptide, '_');
        const std::string ion = fmt::format("{} {} {}", experiment.catalog.groups[feature.group].name, peptide, feature.charge);
        for (int c = 0; c < run.values.columns(); ++c)
        {
          if (isMissing(run.values(row, c))) continue;
          EXPECT_TRUE(ions[ion].emplace(samples[run.samples[c]], run.values(row, c)).second) << ion;
        }
      }
    return ions;
  }

  /// What the imputation starts from.
  Matrix normalisedTable(const RunMatrix& run, std::span<const FeatureRef> features, std::span<const double> offsets, double quantile)
  {
    const double floor = quantile > 0 ? censoringThreshold(run.values, offsets, quantile) : 0;
    Matrix table(length(features), run.values.columns());
    for (int f = 0; f < table.rows(); ++f)
      for (int c = 0; c < table.columns(); ++c)
        if (const double value = run.values(features[f].row, c) - offsets[c]; value >= floor) table(f, c) = value;
    return table;
  }

  /// Under "protein peptide_charge run channel".
  std::map<std::string, double> imputeAll(const TmtCase& study)
  {
    const Design design = study.design();
    const Experiment experiment = storedFeatures(study, design);
    const Options options = optionsOf(study);
    RunLog log;
    const std::vector<double> offsets = analyse(experiment, design, {}, options, log).offsets;
    std::map<std::string, double> imputed;
    for (const std::vector<FeatureRef>& protein : indexFeatures(experiment))
      for (const std::span<const FeatureRef> features : splitByRun(protein))
      {
        const RunMatrix& run = experiment.runs[features.front().run];
        const Matrix whole = normalisedTable(run, features, pick(offsets, run.samples), options.censor_quantile);
        const UsableCells usable = findUsableCells(whole);
        Matrix table = whole.selectRows(usable.features).selectColumns(usable.channels);
        imputeCensored(table);
        for (int f = 0; f < table.rows(); ++f)
          for (int c = 0; c < table.columns(); ++c)
          {
            const Feature& feature = featureAt(experiment, features[usable.features[f]]);
            if (isMissing(whole(usable.features[f], usable.channels[c])))
              imputed[fmt::format("{} {}_{} {}", experiment.catalog.groups[feature.group].name,
                                  experiment.catalog.peptides[feature.peptide], feature.charge,
                                  design.samples[run.samples[usable.channels[c]]].name)] = table(f, c);
          }
      }
    return imputed;
  }
}

TEST(TmtReference, FeaturesFromRawFiles)
{
  SKIP_WITHOUT_SHARED();
  const std::vector<TmtCase> cases = tmtCases("features");
  ASSERT_EQ(cases.size(), 29U);
  for (const TmtCase& study : cases)
  {
    SCOPED_TRACE(study.name);
    const Design design = study.design();
    const auto stored = listIons(storedFeatures(study, design), design);
    const Study ours = readRawFile(study);
    auto ions = listIons(ours.experiment, ours.design);
    if (study.argument("remove-few") == "false") // R drops these although asked not to
      std::erase_if(ions, [](const auto& ion) { return ion.second.size() < 3; });
    EXPECT_EQ(ions.size(), stored.size());
    for (const auto& [ion, values] : stored)
    {
      ASSERT_EQ(ions[ion].size(), values.size()) << ion;
      for (const auto& [sample, value] : values) ASSERT_NEAR(std::exp2(ions[ion][sample] - value), 1, 1e-10) << ion << " " << sample;
    }
  }
}

TEST(TmtReference, ImputedValuesFromStoredFeatures)
{
  SKIP_WITHOUT_SHARED();
  int compared = 0;
  for (const TmtCase& study : tmtCases("imputed"))
  {
    const std::map<std::string, double> imputed = imputeAll(study);
    const ReferenceTable stored = study.table("imputed");
    ASSERT_EQ(length(imputed), stored.rows()) << study.name;
    for (int i = 0; i < stored.rows(); ++i)
    {
      const std::string cell =
          join(std::vector{stored.text(i, "Protein"), stored.text(i, "Feature"), stored.text(i, "Run"), stored.text(i, "Channel")}, " ");
      if (isListed(unconverged, study, stored.text(i, "Protein"))) continue;
      EXPECT_NEAR(imputed.at(cell), stored.number(i, "log2Imputed"), 1e-6) << study.name << " " << cell;
      ++compared;
    }
  }
  EXPECT_GT(compared, 3000);
}

TEST(TmtReference, SummariesFromStoredFeatures)
{
  SKIP_WITHOUT_SHARED();
  const std::vector<TmtCase> cases = tmtCases("proteins");
  ASSERT_EQ(cases.size(), 27U);
  for (const TmtCase& study : cases)
  {
    const Design design = study.design();
    RunLog log;
    const Results results = analyse(storedFeatures(study, design), design, {}, optionsOf(study), log);
    std::map<std::string, std::vector<double>> stored = study.abundances();
    for (int p = 0; p < length(results.proteins); ++p)
    {
      const std::string& protein = results.proteins[p].name;
      if (isListed(unconverged, study, protein)) continue;
      stored[protein].resize(design.samples.size(), missing);
      for (int s = 0; s < length(design.samples); ++s)
        EXPECT_LE(absoluteError(results.abundances(p, s), stored[protein][s]), 1e-8)
            << study.name << " " << protein << " " << design.samples[s].name;
    }
    EXPECT_EQ(stored.size(), results.proteins.size()) << study.name;
  }
}
