#include <diffquant/methods/pepa/Rows.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <set>

namespace DiffQuant::Pepa
{
  namespace
  {
    std::vector<FeatureRef> gather(const std::vector<std::vector<FeatureRef>>& features, std::span<const int> groups)
    {
      std::vector<FeatureRef> gathered;
      for (const int g : groups) gathered.insert(gathered.end(), features[g].begin(), features[g].end());
      std::ranges::sort(gathered);
      return gathered;
    }

    /// The row's groups that hold the peptides of no other row; all its groups if there are none.
    std::vector<int> levelGroups(const Graph& graph, int row)
    {
      std::vector<int> unique = graph.groups[row];
      std::erase_if(unique, [&](int g) { return graph.nodes[g].size() > 1; });
      return unique.empty() ? graph.groups[row] : unique;
    }
  }

  Rows::Rows(const Peptides& peptides, const Graph& graph, const Options& options)
      : peptides_(peptides), graph_(graph), options_(options), features_(featuresByGroup(peptides.experiment)),
        measured_(graph.size(), length(peptides.design.conditions), 0), enough_ions_(graph.size())
  {
    const std::vector<Sample>& samples = peptides.design.samples;
    parallelFor(graph.size(), [&](int row) {
      std::vector<double> marks(samples.size());
      markMeasured(peptides.experiment, gather(features_, graph.groups[row]), marks);
      for (int s = 0; s < length(samples); ++s)
        if (samples[s].condition >= 0 && !isMissing(marks[s])) ++measured_(row, samples[s].condition);
      enough_ions_[row] = static_cast<char>(options.min_features <= 1 || countIons_(row) >= options.min_features);
    });
  }

  int Rows::countIons_(int row) const
  {
    std::set<std::pair<int, int>> ions;
    for (const FeatureRef place : gather(peptides_.features, graph_.groups[row]))
    {
      const Feature& feature = peptides_.experiment.runs[place.run].features[place.row];
      ions.emplace(feature.peptide, feature.charge);
    }
    return length(ions);
  }

  void Rows::describe(Results& results, const RunLog& log) const
  {
    const Catalog& catalog = peptides_.experiment.catalog;
    results.design = peptides_.design;
    results.offsets = offsetsBySample(peptides_.experiment, peptides_.offsets, length(results.design.samples));
    results.proteins.resize(graph_.size());
    results.abundances = Matrix(graph_.size(), length(results.design.samples));
    log.forEach("Summarising proteins", graph_.size(), [&](int row) {
      std::vector<int> members = graph_.members[row];
      std::ranges::sort(members, {}, [&](int accession) { return catalog.accessions[accession]; });
      ProteinAnnotation annotation = catalog.annotate(members);
      const std::vector<FeatureRef> features = gather(features_, levelGroups(graph_, row));
      results.proteins[row] = {catalog.joinAccessions(members), std::move(annotation.gene), std::move(annotation.description),
                               length(features), graph_.groups[row]};
      polishLevels(peptides_.experiment, peptides_.offsets, features, results.abundances.row(row));
    });
  }

  std::vector<bool> Rows::eligible(std::span<const double> weights) const
  {
    std::vector<bool> passing(enough_ions_.begin(), enough_ions_.end());
    for (int row = 0; row < graph_.size(); ++row)
      for (int c = 0; c < measured_.columns(); ++c)
        if ((weights.empty() || weights[c] != 0) && measured_(row, c) < options_.min_values) passing[row] = false;
    return passing;
  }

  void Rows::complete(ContrastResults& results) const
  {
    const std::vector<double>& weights = results.contrast.weights;
    const std::vector<bool> passing = eligible(weights);
    for (int row = 0; row < graph_.size(); ++row)
    {
      TestResult& test = results.tests[row];
      for (int c = 0; c < measured_.columns(); ++c)
      {
        const double weight = weights.empty() ? 1 : weights[c]; // the overall test has one side
        if (weight != 0) (weight > 0 ? test.n_numerator : test.n_denominator) += static_cast<int>(measured_(row, c));
      }
      if (!isMissing(test.p)) continue;
      const auto conditions = std::ranges::count_if(measured_.row(row), [](double samples) { return samples > 0; });
      const Issue absent = !weights.empty()  ? test.missingSides()
                           : conditions > 1  ? Issue::None
                           : conditions == 1 ? Issue::OneConditionMissing
                                             : Issue::CompleteMissing;
      const Issue filtered = peptides_.experiment.catalog.groups[graph_.groups[row].front()].issue;
      if (absent == Issue::CompleteMissing && filtered != Issue::None) test.issue = filtered;
      else if (absent != Issue::None) test.issue = absent;
      else if (!passing[row] || (test.features == 0 && options_.complete_only)) test.issue = Issue::TooFewValues;
      else if (test.features == 0) test.issue = Issue::NotEstimable;
    }
    results.adjust();
  }
}
