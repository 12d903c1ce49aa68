#include <diffquant/quantify/Summary.h>
#include <diffquant/stats/CensoredImputation.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/MaxLfq.h>
#include <diffquant/stats/MedianPolish.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    std::vector<double> medianSweep(Matrix features)
    {
      for (int i = 0; i < features.rows(); ++i)
      {
        const double centre = median(features.row(i));
        for (double& value : features.row(i)) value -= centre;
      }
      return columnMedians(features);
    }

    std::vector<double> medianRatio(Matrix features, std::span<const int> reference_columns)
    {
      const Matrix references = features.selectColumns(reference_columns);
      for (int i = 0; i < features.rows(); ++i)
      {
        const double reference = mean(references.row(i));
        for (double& value : features.row(i)) value -= reference;
      }
      return columnMedians(features);
    }

    std::vector<double> logSums(const Matrix& features)
    {
      std::vector<double> abundances(features.columns(), missing);
      for (int j = 0; j < features.columns(); ++j)
      {
        double sum = 0;
        for (int i = 0; i < features.rows(); ++i)
          if (!isMissing(features(i, j))) sum += std::exp2(features(i, j));
        if (sum > 0) abundances[j] = std::log2(sum);
      }
      return abundances;
    }

    std::vector<double> summariseLikeMsstats(Matrix table, bool impute)
    {
      std::vector<double> abundances(table.columns(), missing);
      const UsableCells usable = findUsableCells(table);
      if (usable.features.empty()) return abundances;
      if (length(usable.features) < table.rows()) table = table.selectRows(usable.features);
      if (table.rows() == 1) return {table.values().begin(), table.values().end()};
      if (length(usable.channels) < table.columns()) table = table.selectColumns(usable.channels);
      if (impute) imputeCensored(table);
      const PolishEffects effects = medianPolish(table.transposed());
      for (int c = 0; c < table.columns(); ++c) abundances[usable.channels[c]] = effects.overall + effects.rows[c];
      return abundances;
    }

    ProteinAbundances polish(Matrix features)
    {
      PolishEffects effects = medianPolish(std::move(features));
      return {.abundances = std::move(effects.columns), .base = effects.overall};
    }

    ProteinAbundances linkSamples(const Matrix& features)
    {
      LinkedAbundances linked = maxLfq(features);
      return {.abundances = std::move(linked.abundances), .unlinked = linked.sets > 1};
    }

    Reference maxLfqPaper()
    {
      return {.label = "Cox et al. 2014",
              .authors = "Cox J, Hein MY, Luber CA, Paron I, Nagaraj N, Mann M",
              .title = "Accurate proteome-wide label-free quantification by delayed normalization and maximal peptide ratio extraction, "
                       "termed MaxLFQ",
              .source = "Mol Cell Proteomics. 2014; 13, 9: 2513-2526",
              .doi = "10.1074/mcp.M113.031591"};
    }
  }

  ProteinAbundances summarise(Matrix features, Summary summary, std::span<const int> references, bool impute)
  {
    switch (summary)
    {
    case Summary::Sweep: return {medianSweep(std::move(features))};
    case Summary::Ratio: return {medianRatio(std::move(features), references)};
    case Summary::Polish: return polish(std::move(features));
    case Summary::MaxLfq: return linkSamples(features);
    case Summary::Msstats: return {summariseLikeMsstats(std::move(features), impute)};
    case Summary::Median: return {columnMedians(features)};
    case Summary::LogSum: return {logSums(features)};
    case Summary::Input: break;
    }
    return {std::vector<double>(features.row(0).begin(), features.row(0).end())};
  }

  bool measuresAbundance(Summary summary)
  {
    return summary != Summary::Sweep && summary != Summary::Ratio && summary != Summary::Polish;
  }

  std::string describeSummary(Summary summary, bool impute)
  {
    switch (summary)
    {
    case Summary::Sweep: return "median sweeping";
    case Summary::Ratio: return "median ratios to the reference samples";
    case Summary::Polish: return "median polish";
    case Summary::MaxLfq: return "MaxLFQ";
    case Summary::Msstats:
      return impute ? "Tukey's median polish, after imputing missing values by censored regression"
                    : "Tukey's median polish, without imputation";
    case Summary::Median: return "the median";
    case Summary::LogSum: return "the sum of the intensities";
    case Summary::Input: break;
    }
    return "taking the input's protein intensities";
  }

  std::string citeSummary(Summary summary, bool impute, Paragraph& paragraph)
  {
    const std::string words = describeSummary(summary, impute);
    return summary == Summary::MaxLfq ? words + " (" + paragraph.cite(maxLfqPaper()) + ")" : words;
  }

  UsableCells findUsableCells(const Matrix& table)
  {
    UsableCells usable;
    usable.features = indicesWhere(table.rows(), [&](int f) { return countPresent(table.row(f)) >= 2; });
    usable.channels = indicesWhere(
        table.columns(), [&](int c) { return std::ranges::any_of(usable.features, [&](int f) { return !isMissing(table(f, c)); }); });
    return usable;
  }
}
