#include <diffquant/quantify/LabelledAbundances.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/MedianPolish.h>

#include <algorithm>
#include <array>
#include <map>

namespace DiffQuant
{
  int blankLoneValues(Matrix& table)
  {
    if (countPresent(columnMeans(table)) < 2) return 0;
    const std::vector<int> lone = indicesWhere(table.rows(), [&](int i) { return countPresent(table.row(i)) == 1; });
    for (const int i : lone) std::ranges::fill(table.row(i), missing);
    return length(lone);
  }

  void alignRunsByIons(const Experiment& experiment, const RunOffsets& offsets, std::span<const FeatureRef> features, int protein,
                       RunAbundances& abundances)
  {
    std::map<std::array<int, 4>, int> rows;
    const auto row_of = [&](FeatureRef place) {
      const Feature& ion = featureAt(experiment, place);
      return rows.try_emplace({ion.group, ion.peptide, ion.charge, ion.fragment}, length(rows)).first->second;
    };
    for (const FeatureRef place : features) row_of(place);

    Matrix distances(length(rows), abundances.runs());
    std::vector<double> own;
    for (const FeatureRef place : features)
    {
      const std::span<const double> values = valuesAt(experiment, place);
      own.assign(values.begin(), values.end());
      for (int c = 0; c < length(own); ++c) own[c] -= offsets[place.run][c] + abundances.inRun(protein, place.run)[c];
      distances(row_of(place), place.run) = median(own);
    }
    const PolishEffects effects = medianPolish(std::move(distances));
    for (int r = 0; r < abundances.runs(); ++r)
      for (double& abundance : abundances.inRun(protein, r)) abundance += effects.overall + effects.columns[r];
  }
}
