#include <diffquant/methods/pepa/PeptideClasses.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Parallel.h>

#include <boost/sort/pdqsort/pdqsort.hpp>

#include <algorithm>
#include <map>

namespace DiffQuant::Pepa
{
  namespace
  {
    using ChangesByGroup = std::vector<std::vector<PeptideChange>>;

    /// Fills in one group, for each tested column.
    void fitPeptides(const SampleModel& model, std::span<const FeatureRef> features, int group, std::vector<ChangesByGroup>& by_column)
    {
      thread_local Regression fit;
      for (ChangesByGroup& changes : by_column) changes[group].reserve(features.size());
      for (const FeatureRef feature : features)
      {
        model.fitNull(feature, fit);
        fit.fitChanges();
        const double squares = simdDot(fit.residuals, fit.residuals);
        for (int c = 0; c < length(by_column); ++c)
          if (const Coefficient& own = fit.coefficients[c]; own.informative())
            by_column[c][group].push_back({feature, own.change, own.information, fit.mean, squares, fit.observed - fit.rank});
      }
    }

    PeptideClasses formClasses(ChangesByGroup by_group, const Graph& units)
    {
      PeptideClasses formed{{}, std::vector<std::vector<int>>(units.size()), std::vector<int>(units.size(), -1)};
      std::map<std::vector<int>, int> numbers;
      for (int g = 0; g < length(by_group); ++g)
      {
        if (by_group[g].empty()) continue;
        const auto [entry, is_new] = numbers.try_emplace(units.nodes[g], length(formed.classes));
        if (!is_new)
        {
          std::ranges::copy(by_group[g], std::back_inserter(formed.classes[entry->second].peptides));
          continue;
        }
        formed.classes.push_back({units.nodes[g], std::move(by_group[g])});
        for (const int unit : units.nodes[g]) formed.of_unit[unit].push_back(entry->second);
        if (units.nodes[g].size() == 1) formed.unique[units.nodes[g].front()] = entry->second;
      }
      return formed;
    }

    /// The mean log variance in up to 20 equal bins of intensity, each of at least 200 peptides.
    std::vector<NoisePoint> fitTrend(std::span<const PeptideClass> classes)
    {
      using Ranked = std::pair<double, const PeptideChange*>;
      std::vector<Ranked> ranked;
      for (const PeptideClass& own : classes)
        for (const PeptideChange& peptide : own.peptides)
          if (peptide.df > 0 && peptide.squares > 1e-12) ranked.emplace_back(peptide.mean, &peptide);
      if (ranked.empty()) return {};
      boost::sort::pdqsort_branchless(ranked.begin(), ranked.end(), [](const Ranked& a, const Ranked& b) {
        return a.first != b.first ? a.first < b.first : a.second->feature < b.second->feature;
      });

      const std::size_t count = ranked.size();
      const std::size_t bins = std::clamp<std::size_t>(count / 200, 1, 20);
      std::vector<NoisePoint> trend(bins);
      parallelFor(length(trend), [&](int bin) {
        const std::size_t first = (bin * count + bins - 1) / bins;
        const std::size_t end = ((bin + 1) * count + bins - 1) / bins;
        NoisePoint sum;
        for (const auto& [mean, peptide] : std::span(ranked).subspan(first, end - first))
        {
          sum.mean += mean;
          sum.log_variance += std::log(peptide->squares / peptide->df) - logVarianceBias(peptide->df);
        }
        trend[bin] = {sum.mean / static_cast<double>(end - first), sum.log_variance / static_cast<double>(end - first)};
      });
      return trend;
    }

    double expectedNoise(std::span<const NoisePoint> trend, double mean)
    {
      const auto above = std::ranges::upper_bound(trend, mean, {}, &NoisePoint::mean);
      if (above == trend.begin()) return std::exp(trend.front().log_variance);
      if (above == trend.end()) return std::exp(trend.back().log_variance);
      const NoisePoint& below = *(above - 1);
      return std::exp(std::lerp(below.log_variance, above->log_variance, (mean - below.mean) / (above->mean - below.mean)));
    }

    /// Five rounds of Huber's weights, with the bend at 2 standard errors.
    void summarise(PeptideClass& own, std::span<const NoisePoint> trend)
    {
      double total = 0;
      const auto take_mean = [&] {
        total = own.change = 0;
        for (const PeptideChange& peptide : own.peptides)
        {
          total += peptide.share;
          own.change += peptide.share * peptide.change;
        }
        own.change /= total;
      };
      for (PeptideChange& peptide : own.peptides)
      {
        peptide.noise = expectedNoise(trend, peptide.mean);
        peptide.share = peptide.information / peptide.noise;
      }
      take_mean();
      for (int round = 0; round < 5; ++round)
      {
        for (PeptideChange& peptide : own.peptides)
        {
          const double precision = peptide.information / peptide.noise;
          peptide.share = 2 * precision / std::max(2.0, std::abs(peptide.change - own.change) * std::sqrt(precision));
        }
        take_mean();
      }
      for (PeptideChange& peptide : own.peptides)
      {
        own.disagreement += peptide.share * std::pow(peptide.change - own.change, 2);
        peptide.share /= total;
        own.noise += peptide.share * peptide.share * peptide.noise;
        own.variance += peptide.share * peptide.share * peptide.noise / peptide.information;
        own.summed_means += peptide.mean;
      }
    }
  }

  std::vector<PeptideClasses> summariseClasses(const Peptides& peptides, const Graph& units, const SampleModel& model, const RunLog& log)
  {
    std::vector<ChangesByGroup> by_column(model.testedColumns(), ChangesByGroup(peptides.features.size()));
    log.forEach("Fitting peptides", length(peptides.features), [&](int g) { fitPeptides(model, peptides.features[g], g, by_column); });
    std::vector<PeptideClasses> results;
    for (ChangesByGroup& changes : by_column)
    {
      PeptideClasses& result = results.emplace_back(formClasses(std::move(changes), units));
      result.trend = fitTrend(result.classes);
      if (!result.trend.empty()) parallelFor(length(result.classes), [&](int c) { summarise(result.classes[c], result.trend); });
    }
    return results;
  }
}
