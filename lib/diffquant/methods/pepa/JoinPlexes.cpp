#include <diffquant/design/Plexes.h>
#include <diffquant/methods/pepa/JoinPlexes.h>
#include <diffquant/quantify/FeatureIndex.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>
#include <map>
#include <set>

namespace DiffQuant::Pepa
{
  namespace
  {
    using Ion = std::array<int, 4>; ///< Group, peptide, charge and fragment.
    using SpectraByPlex = std::map<std::string_view, std::vector<FeatureRef>>;

    std::map<Ion, SpectraByPlex> listSpectra(const Experiment& experiment, const Design& design)
    {
      std::map<Ion, SpectraByPlex> ions;
      for (int r = 0; r < length(experiment.runs); ++r)
      {
        const RunMatrix& run = experiment.runs[r];
        for (int row = 0; row < length(run.features); ++row)
        {
          const Feature& feature = run.features[row];
          ions[{feature.group, feature.peptide, feature.charge, feature.fragment}][design.samples[run.samples.front()].plex].push_back(
              {r, row});
        }
      }
      return ions;
    }

    /// For each new feature, its spectra.
    std::vector<std::vector<FeatureRef>> matchSpectra(const Experiment& experiment, const Design& design)
    {
      std::vector<std::vector<FeatureRef>> matched;
      for (auto& [ion, by_plex] : listSpectra(experiment, design))
      {
        const std::size_t first = matched.size();
        for (auto& [plex, spectra] : by_plex)
        {
          std::ranges::stable_sort(spectra, std::greater(), [&](FeatureRef spectrum) { return mean(valuesAt(experiment, spectrum)); });
          matched.resize(std::max(matched.size(), first + spectra.size()));
          for (std::size_t rank = 0; rank < spectra.size(); ++rank) matched[first + rank].push_back(spectra[rank]);
        }
      }
      return matched;
    }
  }

  bool replicatesAcrossPlexes(const Design& design)
  {
    const Factor plexes = design.plexes();
    const std::vector<int> tested = design.testedSamples();
    std::set<std::pair<int, int>> cells;
    for (const int s : tested) cells.emplace(plexes.category[s], design.samples[s].condition);
    const int within = length(tested) - length(cells);
    const int between = length(cells) - length(plexes.categories) - length(design.conditions) + 1;
    return between > within;
  }

  Study joinPlexes(const Experiment& experiment, const Design& design, const RunOffsets& offsets)
  {
    const std::vector<std::vector<FeatureRef>> matched = matchSpectra(experiment, design);
    RunMatrix joined{.samples = indices(length(design.samples)), .values = Matrix(length(matched), length(design.samples))};
    for (int row = 0; row < length(matched); ++row)
    {
      joined.features.push_back(featureAt(experiment, matched[row].front()));
      for (const FeatureRef spectrum : matched[row])
        for (const std::span<const double> values = valuesAt(experiment, spectrum); const int c : indices(length(values)))
          joined.values(row, experiment.runs[spectrum.run].samples[c]) = values[c] - offsets[spectrum.run][c];
    }
    Study study{{.kind = {.labels = experiment.kind.labels}, .catalog = experiment.catalog}, withPlexBlock(design)};
    study.experiment.runs.push_back(std::move(joined));
    return study;
  }
}
