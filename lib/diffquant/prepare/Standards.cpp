#include <diffquant/prepare/Standards.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    /// A run's tested sample and its standards, as the columns that gatherSamples has left them in.
    struct Pairing
    {
      int sample = -1;
      std::vector<int> standards;
    };

    std::vector<Pairing> pairWithStandards(const Design& design)
    {
      std::map<std::string_view, Pairing> runs;
      for (const Sample& sample : design.samples)
      {
        if (sample.isTested()) runs[sample.run].sample = sample.sources.front().column;
        if (sample.role == Sample::Role::Reference) runs[sample.run].standards.push_back(sample.sources.front().column);
      }
      std::vector<Pairing> pairings;
      for (auto& [run, pairing] : runs)
        if (pairing.sample >= 0) pairings.push_back(std::move(pairing));
      return pairings;
    }

    /// In log2. Missing unless all have a value: two standards need not be equally strong.
    double intensityOfStandards(const InputBlock& block, const Pairing& pairing, int row)
    {
      double sum = 0;
      for (const int column : pairing.standards) sum += std::log2(block.columns[column].values[row]);
      return sum / length(pairing.standards);
    }

    std::vector<double> usualIntensities(const InputBlock& block, std::span<const Pairing> pairings)
    {
      std::vector<RunningMean> abundances(block.features.size());
      for (const Pairing& pairing : pairings)
        for (int row = 0; row < length(abundances); ++row) abundances[row].add(intensityOfStandards(block, pairing, row));
      std::vector<double> means(abundances.size());
      std::ranges::transform(abundances, means.begin(), &RunningMean::value);
      return means;
    }

    void divideSample(Measurements& measurements, const Pairing& pairing, std::span<const double> usual, RemovalTally& unpaired)
    {
      InputBlock& block = measurements.blocks.front();
      std::vector<ProteinGroup>& groups = measurements.catalog.groups;
      std::vector<bool> has_ratio(groups.size());
      std::set<int> bereft;
      for (int row = 0; row < length(usual); ++row)
      {
        double& value = block.columns[pairing.sample].values[row];
        if (isMissing(value)) continue;
        value *= std::exp2(usual[row] - intensityOfStandards(block, pairing, row));
        const int group = block.features[row].group;
        if (!isMissing(value)) has_ratio[group] = true;
        else
        {
          bereft.insert(group);
          ++unpaired[groups[group].name];
        }
      }
      for (const int group : bereft) groups[group].lacks_standard = groups[group].lacks_standard || !has_ratio[group];
    }

    std::int64_t countPairedValues(const InputBlock& block, std::span<const Pairing> pairings)
    {
      std::int64_t count = 0;
      for (const Pairing& pairing : pairings) count += countPresent(block.columns[pairing.sample].values);
      return count;
    }
  }

  void divideByStandards(Measurements& measurements, const Design& design, RunLog& log)
  {
    InputBlock& block = measurements.blocks.front();
    const std::vector<Pairing> pairings = pairWithStandards(design);
    // The usual abundance of its standards keeps an ion's intensity, unless the ratios themselves are to be tested.
    const std::vector<double> usual =
        design.kind.holdsRatios() ? std::vector<double>(block.features.size(), 0) : usualIntensities(block, pairings);
    const std::int64_t before = countPairedValues(block, pairings);
    RemovalTally unpaired;
    for (const Pairing& pairing : pairings) divideSample(measurements, pairing, usual, unpaired);
    log.removed(unpaired, "values", "the standard of their run has no value for the peptide ion");
    if (const std::int64_t after = countPairedValues(block, pairings); 2 * after < before)
      log.warn("Only {} of {} values have a standard in their run, and the others are left out. Check which channel -reference names; to "
               "test all values without the standards, call these 'Empty'.",
               after, before);

    for (const Sample& sample : design.samples)
      if (!sample.isTested()) block.columns[sample.sources.front().column].clear();
    log.removed(measurements.removeValueless(), "features", "no run has them in both sample and standard");
  }

  Design asLabelFree(const Design& design)
  {
    const auto stays = [&](int s) { return design.samples[s].isTested() || design.samples[s].run.empty(); };
    Design plain = design.select(indicesWhere(length(design.samples), stays));
    for (Sample& sample : plain.samples) sample.run = sample.plex = "";
    return plain;
  }
}
