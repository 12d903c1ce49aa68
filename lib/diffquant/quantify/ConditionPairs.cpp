#include <diffquant/quantify/ConditionPairs.h>
#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr int most_for_all_pairs = 10;  ///< Conditions.
    constexpr int partners = 5;             ///< Of each kind.
    constexpr double much_nearer = 0.8;     ///< A ratio of distances.
    constexpr int profile_proteins = 300;   ///< They give a distance to within 7 %.
    constexpr int least_common_values = 20; ///< For a distance.

    /// The conditions with most values, by name among equals so that the order of the design does not matter.
    std::vector<int> chooseHubs(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design)
    {
      const std::vector<double> counts = countByColumn(abundances, indices(abundances.rows()), indices(abundances.columns()));
      std::vector<double> values(design.conditions.size());
      for (int j = 0; j < length(columns); ++j) values[columns[j].condition] += counts[j];
      std::vector<int> hubs = indices(length(values));
      std::ranges::sort(hubs, {}, [&](int c) { return std::pair(-values[c], std::string_view(design.conditions[c])); });
      if (length(hubs) > most_for_all_pairs) hubs.resize(partners);
      return hubs;
    }

    /// Conditions by an even selection of the proteins, which does not depend on the order of the rows.
    Matrix meanProfiles(const Matrix& abundances, std::span<const TestedColumn> columns, int conditions)
    {
      const std::vector<int> all = indices(length(columns));
      std::vector<int> proteins = indicesWhere(abundances.rows(), [&](int p) { return countPresent(abundances.row(p)) > 0; });
      const std::vector<double> loadings = centreColumns(abundances, {proteins, false}, all, Centre::Median);
      const std::vector<double> means = rowMeans(abundances, indices(abundances.rows()), all, loadings);
      std::ranges::sort(proteins, {}, [&](int p) { return std::pair(means[p], p); });
      proteins = evenSelection(proteins, profile_proteins);

      Matrix profiles(conditions, length(proteins));
      for (int i = 0; i < length(proteins); ++i)
      {
        std::vector<RunningMean> own(conditions);
        for (const int j : all) own[columns[j].condition].add(abundances(proteins[i], j) - loadings[j]);
        for (int c = 0; c < conditions; ++c) profiles(c, i) = own[c].value();
      }
      return profiles;
    }

    /// The median absolute deviation of the differences, which a minority of changed proteins hardly raises.
    double distance(std::span<const double> first, std::span<const double> second)
    {
      std::vector<double> differences(first.size());
      std::ranges::transform(first, second, differences.begin(), std::minus());
      std::erase_if(differences, isMissing);
      if (length(differences) < least_common_values) return infinite;
      const double centre = medianInPlace(differences);
      for (double& difference : differences) difference = std::abs(difference - centre);
      return medianInPlace(differences);
    }

    std::vector<int> findNeighbours(const Matrix& profiles, int condition, std::span<const int> hubs)
    {
      std::vector<double> distances(profiles.rows());
      for (int c = 0; c < profiles.rows(); ++c) distances[c] = distance(profiles.row(condition), profiles.row(c));
      const double limit = much_nearer * std::ranges::max(pick(distances, hubs));
      std::vector<int> near = indicesWhere(profiles.rows(), [&](int c) { return c != condition && distances[c] < limit; });
      std::ranges::stable_sort(near, {}, [&](int c) { return distances[c]; });
      near.resize(std::min(partners, length(near)));
      return near;
    }
  }

  std::set<std::pair<int, int>> pairConditions(const Matrix& abundances, std::span<const TestedColumn> columns, const Design& design)
  {
    const int conditions = length(design.conditions);
    const std::vector<int> hubs = chooseHubs(abundances, columns, design);
    std::vector<std::vector<int>> neighbours(conditions);
    if (length(hubs) < conditions)
    {
      const Matrix profiles = meanProfiles(abundances, columns, conditions);
      parallelFor(conditions, [&](int c) { neighbours[c] = findNeighbours(profiles, c, hubs); });
    }
    std::set<std::pair<int, int>> pairs;
    for (int c = 0; c < conditions; ++c)
      for (const std::vector<int>& others : {hubs, neighbours[c]})
        for (const int other : others)
          if (other != c) pairs.emplace(std::min(c, other), std::max(c, other));
    return pairs;
  }
}
