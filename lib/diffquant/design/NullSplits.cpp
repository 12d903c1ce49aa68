#include <diffquant/base/Text.h>
#include <diffquant/design/Confounding.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/design/NullSplits.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Random.h>

#include <algorithm>
#include <map>
#include <set>

namespace DiffQuant
{
  namespace
  {
    using Sides = std::vector<int>; ///< For each sample: +1, -1, or 0 if it takes no part.
    using NameSet = std::set<std::string>;

    /// A slope's column about the mean of each subject, or about that of all if no subject has two values.
    std::vector<double> centredColumn(const Design& design, std::span<const double> values)
    {
      std::map<std::string_view, RunningMean> means;
      for (const int s : design.testedSamples()) means[design.samples[s].subject].add(values[s]);
      std::vector<double> centred(values.size());
      for (const int s : design.testedSamples()) centred[s] = values[s] - means[design.samples[s].subject].value();
      if (dot(centred, centred) > 1e-12 * variance(values)) return centred;
      for (const int s : design.testedSamples()) centred[s] = values[s] - mean(values);
      return centred;
    }

    /// In proportion to what each sample's value adds to the estimate, but for blocks and gaps.
    std::vector<double> patternOf(const Design& design, const Contrast& contrast)
    {
      if (contrast.isSlope() && contrast.by_condition.empty()) return centredColumn(design, design.covariates[contrast.slope].value);
      std::vector<double> pattern(design.samples.size());
      for (const auto [slope, weight] : contrast.slopeTerms())
      {
        const std::vector<int> members = design.samplesOf(slope - contrast.slope);
        const std::vector<double> own = centredColumn(design.select(members), pick(design.covariates[slope].value, members));
        for (int i = 0; i < length(members); ++i) pattern[members[i]] = weight * own[i];
      }
      if (contrast.isSlope()) return pattern;
      for (int c = 0; c < length(design.conditions); ++c)
        for (const std::vector<int> members = design.samplesOf(c); const int s : members)
          pattern[s] = contrast.weights[c] / length(members);
      return pattern;
    }

    Sides sidesOf(std::span<const double> pattern)
    {
      Sides sides;
      for (const double value : pattern) sides.push_back(value > 0 ? 1 : value < 0 ? -1 : 0);
      return sides;
    }

    /// The conditions that some contrast compares, by name.
    std::vector<Sides> sidesOfConditions(const Design& design, const Contrasts& contrasts)
    {
      std::map<std::string_view, Sides> by_name;
      for (const int s : design.testedSamples())
      {
        const int condition = design.samples[s].condition;
        if (std::ranges::any_of(contrasts, [&](const Contrast& contrast) { return contrast.involves(condition); }))
          by_name.try_emplace(design.conditions[condition], design.samples.size()).first->second[s] = 1;
      }
      std::vector<Sides> all;
      all.reserve(by_name.size());
      for (auto& [name, sides] : by_name) all.push_back(std::move(sides));
      return all;
    }

    class Dealer
    {
    public:
      explicit Dealer(const Design& design) : design_(design), biological_(Subjects(design).hasBiologicalReplicates(design.testedSamples()))
      {}

      /// The sides, with those of half of the subjects swapped.
      Sides deal(Sides sides)
      {
        int sign = random_.below(2) == 0 ? 1 : -1;
        for (const Unit& unit : shuffle_(listUnits_(sides)))
        {
          for (const int s : unit.samples) sides[s] *= sign;
          sign = -sign;
        }
        return sides;
      }

      /// Where the study has technical repeats alone, so has the split.
      void nameSubjects(Design& split) const
      {
        if (biological_) return;
        for (const int s : split.testedSamples()) split.samples[s].subject = split.conditions[split.samples[s].condition];
      }

    private:
      /// The samples that go to a half together.
      struct Unit
      {
        NameSet conditions;
        NameSet strata; ///< Plexes and categories of blocks.
        std::vector<int> samples;
        std::pair<double, double> draw;
      };

      [[nodiscard]] std::map<std::string, Unit> listUnits_(const Sides& sides) const
      {
        std::map<std::string, Unit> units;
        for (const int s : indicesWhere(length(sides), [&](int i) { return sides[i] != 0; }))
        {
          const Sample& sample = design_.samples[s];
          const std::string material = sample.plex.empty() || sample.channel.empty() ? sample.name : sample.plex + '\n' + sample.channel;
          Unit& unit = units[biological_ ? sample.subject : material];
          unit.samples.push_back(s);
          unit.conditions.insert(design_.conditions[sample.condition]);
          unit.strata.insert(sample.plex);
          for (const Factor& block : design_.blocks) unit.strata.insert(block.name + '\n' + block.categories[block.category[s]]);
        }
        return units;
      }

      /// Like units stay together, so that dealing them in turn is even.
      std::vector<Unit> shuffle_(std::map<std::string, Unit>&& units)
      {
        std::map<NameSet, double> strata;
        std::vector<Unit> order;
        for (auto& [name, unit] : units)
        {
          unit.draw.first = strata.try_emplace(unit.strata, random_.uniform()).first->second;
          unit.draw.second = random_.uniform();
          order.push_back(std::move(unit));
        }
        std::ranges::sort(order, {}, [](const Unit& unit) { return std::tie(unit.conditions, unit.draw); });
        return order;
      }

      const Design& design_;
      bool biological_;
      Random random_{1};
    };

    NullSplit relabel(const Design& real, const Sides& sides, SplitKind kind)
    {
      Design design = real;
      design.slopes = 0; // they stay as covariates
      design.conditions = {"first half", "second half"};
      Factor real_conditions{"real condition", real.conditions, std::vector<int>(sides.size(), -1)};
      for (const int s : real.testedSamples())
      {
        real_conditions.category[s] = real.samples[s].condition;
        if (sides[s] != 0) design.samples[s].condition = sides[s] > 0 ? 1 : 0;
        else design.samples[s].condition = findOrAdd(design.conditions, "other: " + real.conditions[real.samples[s].condition]);
      }
      if (kind == SplitKind::WholeContrast && real.conditions.size() > 1) design.blocks.push_back(std::move(real_conditions));
      Contrast contrast = contrastOfPair({.numerator = 1, .denominator = 0}, design.conditions);
      return {std::move(design), std::move(contrast)};
    }

    int fewestSubjects(const Design& design, const Contrast& contrast)
    {
      const Subjects subjects(design);
      int fewest = length(design.samples);
      for (int c = 0; c < length(design.conditions); ++c)
        if (contrast.involves(c)) fewest = std::min(fewest, subjects.countReplicates(design.samplesOf(c)));
      return fewest;
    }

    NullSplit addTurnedSlope(const Design& real, const Contrast& contrast, const Sides& sides)
    {
      constexpr double splits_per_df = 3;
      Covariate turned{"null split", patternOf(real, contrast)};
      for (int s = 0; s < length(sides); ++s) turned.value[s] = real.samples[s].isTested() ? sides[s] * std::abs(turned.value[s]) : missing;
      NullSplit split{real, {turned.name, std::vector<double>(real.conditions.size()), real.slopes}};
      split.design.covariates.insert(split.design.covariates.begin() + split.design.slopes++, std::move(turned));
      if (!contrast.isSlope() && !isBalanced(real, contrast))
        split.most_independent = splits_per_df * std::max(1, fewestSubjects(real, contrast) - 1);
      return split;
    }

    bool isTestable(const NullSplit& split, SplitKind kind)
    {
      const Design& design = split.design;
      const std::size_t least = kind == SplitKind::OneCondition ? 2 : 1;
      if (!split.contrast.isSlope() && std::min(design.samplesOf(0).size(), design.samplesOf(1).size()) < least) return false;
      return isEstimable(design, {split.contrast}) && residualDf(design) > 0;
    }

    bool suitsHalves(const Design& design, const Contrast& contrast)
    {
      return !contrast.isSlope() && !design.random_subjects && isBalanced(design, contrast);
    }

    Sides mirrored(Sides sides)
    {
      for (int& side : sides) side = -side;
      return sides;
    }
  }

  bool isBalanced(const Design& design, const Contrast& contrast)
  {
    constexpr double tolerated = 1.3; // as for 4 against 5
    std::vector<double> sizes;
    for (const double value : patternOf(design, contrast))
      if (value != 0) sizes.push_back(std::abs(value));
    return sizes.empty() || std::ranges::max(sizes) < tolerated * std::ranges::min(sizes);
  }

  std::vector<NullSplit> drawNullSplits(const Design& design, const Contrasts& contrasts, SplitKind kind, int count)
  {
    std::vector<Sides> templates = kind == SplitKind::OneCondition ? sidesOfConditions(design, contrasts) : std::vector<Sides>();
    if (kind == SplitKind::WholeContrast)
      for (const Contrast& contrast : contrasts) templates.push_back(sidesOf(patternOf(design, contrast)));

    Dealer dealer(design);
    std::set<std::pair<int, Sides>> seen;
    std::vector<NullSplit> splits;
    const int patience = 100 + length(templates); // draws in a row that bring nothing new
    for (int draw = 0, idle = 0; length(splits) < count && idle < patience; ++draw, ++idle)
    {
      const int source = draw % length(templates);
      const Sides sides = dealer.deal(templates[source]);
      if (!seen.emplace(source, std::max(sides, mirrored(sides))).second) continue;
      const bool in_halves = kind == SplitKind::OneCondition || suitsHalves(design, contrasts[source]);
      NullSplit split = in_halves ? relabel(design, sides, kind) : addTurnedSlope(design, contrasts[source], sides);
      if (!isTestable(split, kind)) continue;
      if (in_halves) dealer.nameSubjects(split.design);
      split.source = kind == SplitKind::OneCondition ? 0 : source;
      splits.push_back(std::move(split));
      idle = 0;
    }
    return splits;
  }
}
