#include <diffquant/report/Features.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant::Report
{
  FeatureIndex::FeatureIndex(const Results& results, const Study& study)
      : results_(results), experiment_(study.experiment), rows_(experiment_.catalog.groups.size()), users_(rows_.size()),
        shifts_(results.offsets)
  {
    NameTable names;
    for (const Sample& sample : results.design.samples) names.intern(sample.name);
    for (int b = 0; b < length(experiment_.runs); ++b)
    {
      const RunMatrix& run = experiment_.runs[b];
      std::vector<int>& samples = samples_.emplace_back();
      for (const int s : run.samples) samples.push_back(names.find(study.design.samples[s].name));
      for (int row = 0; row < length(run.features); ++row) rows_[run.features[row].group].push_back({b, row});
    }
    for (const ResultProtein& protein : results.proteins)
      for (const int group : protein.groups) ++users_[group];
    const double centre = mean(shifts_);
    for (double& shift : shifts_) shift -= centre;
  }

  std::vector<FeatureIndex::Row> FeatureIndex::rowsOf(int protein) const
  {
    std::vector<Row> rows;
    for (const int group : results_.proteins[protein].groups) rows.insert(rows.end(), rows_[group].begin(), rows_[group].end());
    return rows;
  }

  std::vector<FeatureIndex::Row> FeatureIndex::bestRowsOf(int protein, int most) const
  {
    const std::vector<Row> rows = rowsOf(protein);
    // Ranked within each run and then taken in turns, so that no run goes without.
    std::vector<std::tuple<int, int, double, int>> merits;
    for (int i = 0; i < length(rows); ++i)
      if (const int present = countPresent(values_(rows[i])); present > 0)
        merits.emplace_back(rows[i].run, -present, -mean(values_(rows[i])), i);
    std::ranges::sort(merits);
    std::vector<int> taken(experiment_.runs.size());
    for (auto& merit : merits) std::get<0>(merit) = taken[std::get<0>(merit)]++;
    std::ranges::sort(merits);
    std::vector<Row> best(std::min(most, length(merits)));
    for (int i = 0; i < length(best); ++i) best[i] = rows[std::get<3>(merits[i])];
    return best;
  }

  std::string FeatureIndex::nameOf(Row row) const
  {
    const Feature& feature = experiment_.runs[row.run].features[row.row];
    return fmt::format("{}{}{}", experiment_.catalog.peptides[feature.peptide],
                       feature.charge != 0 ? fmt::format(" {:+}", feature.charge) : "", users_[feature.group] > 1 ? " (shared)" : "");
  }

  std::vector<double> FeatureIndex::normalisedValues(Row row) const
  {
    const std::vector<int>& samples = samples_[row.run];
    std::vector<double> values(samples.size(), missing);
    for (int c = 0; c < length(samples); ++c)
      if (samples[c] >= 0) values[c] = values_(row)[c] - shifts_[samples[c]];
    return values;
  }

  double FeatureIndex::meanIntensity(int protein) const
  {
    std::vector<double> means;
    for (const Row row : rowsOf(protein)) means.push_back(mean(values_(row)));
    return mean(means);
  }

  std::vector<IntensitySpread> FeatureIndex::spreads() const
  {
    std::vector<IntensitySpread> spreads(results_.design.samples.size());
    std::vector<std::vector<ColumnRef>> sources(spreads.size());
    for (int b = 0; b < length(samples_); ++b)
      for (int c = 0; c < length(samples_[b]); ++c)
        if (samples_[b][c] >= 0) sources[samples_[b][c]].push_back({b, c});
    parallelFor(length(spreads), [&](int s) {
      std::vector<double> values;
      for (const ColumnRef& source : sources[s])
      {
        const std::vector<double> column = experiment_.runs[source.block].values.column(source.column);
        values.insert(values.end(), column.begin(), column.end());
      }
      spreads[s].possible = length(values);
      std::erase_if(values, isMissing);
      spreads[s].present = length(values);
      if (values.empty()) return;
      std::ranges::sort(values);
      std::ranges::transform(std::array{0.05, 0.25, 0.5, 0.75, 0.95}, spreads[s].quantiles.begin(),
                             [&](double p) { return quantileOfSorted(values, p); });
    });
    return spreads;
  }
}
