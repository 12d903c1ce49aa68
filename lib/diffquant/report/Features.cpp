#include <diffquant/report/Features.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant::Report
{
  FeatureView::FeatureView(const Results& results, const Study& study)
      : results_(results), experiment_(study.experiment), rows_(indexFeatures(experiment_)), users_(rows_.size()), shifts_(results.offsets)
  {
    NameTable names;
    for (const Sample& sample : results.design.samples) names.intern(sample.name);
    for (int b = 0; b < length(experiment_.runs); ++b)
    {
      const RunMatrix& run = experiment_.runs[b];
      std::vector<int>& samples = samples_.emplace_back();
      for (const int s : run.samples) samples.push_back(names.find(study.design.samples[s].name));
    }
    for (const ResultProtein& protein : results.proteins)
      for (const int group : protein.groups) ++users_[group];
    const double centre = mean(shifts_);
    for (double& shift : shifts_) shift -= centre;
  }

  std::vector<FeatureRef> FeatureView::rowsOf(int protein) const
  {
    std::vector<FeatureRef> rows;
    for (const int group : results_.proteins[protein].groups) rows.insert(rows.end(), rows_[group].begin(), rows_[group].end());
    return rows;
  }

  std::vector<FeatureRef> FeatureView::bestRowsOf(int protein, int most) const
  {
    const std::vector<FeatureRef> rows = rowsOf(protein);
    struct Merit
    {
      int run;
      int present;
      double intensity;
      int place;    ///< In `rows`.
      int turn = 0; ///< Its rank within its run.
    };
    std::vector<Merit> merits;
    for (int i = 0; i < length(rows); ++i)
    {
      const std::span<const double> values = valuesAt(experiment_, rows[i]);
      if (countPresent(values) > 0) merits.push_back({rows[i].run, countPresent(values), mean(values), i});
    }
    // Ranked within each run and then taken in turns, so that no run goes without.
    const auto order = [](const Merit& merit) { return std::tuple(merit.turn, -merit.present, -merit.intensity, merit.place); };
    std::ranges::sort(merits, {}, order);
    std::vector<int> taken(experiment_.runs.size());
    for (Merit& merit : merits) merit.turn = taken[merit.run]++;
    std::ranges::sort(merits, {}, order);
    std::vector<FeatureRef> best(std::min(most, length(merits)));
    for (int i = 0; i < length(best); ++i) best[i] = rows[merits[i].place];
    return best;
  }

  std::string FeatureView::nameOf(FeatureRef row) const
  {
    const Feature& feature = featureAt(experiment_, row);
    const std::string fragment = feature.fragment < 0 ? "" : fmt::format(" {}", experiment_.catalog.fragments[feature.fragment]);
    return fmt::format("{}{}{}{}", experiment_.catalog.peptides[feature.peptide], fragment,
                       feature.charge != 0 ? fmt::format(" {:+}", feature.charge) : "", users_[feature.group] > 1 ? " (shared)" : "");
  }

  std::vector<double> FeatureView::normalisedValues(FeatureRef row) const
  {
    const std::vector<int>& samples = samples_[row.run];
    std::vector<double> values(samples.size(), missing);
    for (int c = 0; c < length(samples); ++c)
      if (samples[c] >= 0) values[c] = valuesAt(experiment_, row)[c] - shifts_[samples[c]];
    return values;
  }

  double FeatureView::meanIntensity(int protein) const
  {
    std::vector<double> means;
    for (const FeatureRef row : rowsOf(protein)) means.push_back(mean(valuesAt(experiment_, row)));
    return mean(means);
  }

  std::vector<IntensitySpread> FeatureView::spreads() const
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
