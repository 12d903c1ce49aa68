#include <diffquant/stats/Parallel.h>
#include <diffquant/testing/IonCoverage.h>

#include <algorithm>
#include <bit>
#include <map>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    constexpr int word_bits = 64;

    void mark(std::span<std::uint64_t> conditions, int condition)
    {
      if (condition >= 0) conditions[condition / word_bits] |= std::uint64_t{1} << static_cast<unsigned>(condition % word_bits);
    }

    /// The conditions of each side; the overall test has none.
    class Sides
    {
    public:
      Sides(const Contrast& contrast, int words) : overall_(contrast.isJoint()), above_(words), below_(words)
      {
        for (int c = 0; c < length(contrast.weights); ++c)
          if (contrast.weights[c] != 0) mark(contrast.weights[c] > 0 ? above_ : below_, c);
      }

      [[nodiscard]] bool areSpannedBy(std::span<const std::uint64_t> conditions) const
      {
        int count = 0;
        bool above = false;
        bool below = false;
        for (int w = 0; w < length(conditions); ++w)
        {
          count += std::popcount(conditions[w]);
          above = above || (conditions[w] & above_[w]) != 0;
          below = below || (conditions[w] & below_[w]) != 0;
        }
        return overall_ ? count > 1 : above && below;
      }

    private:
      bool overall_;
      std::vector<std::uint64_t> above_;
      std::vector<std::uint64_t> below_;
    };
  }

  IonCoverage::IonCoverage(const Experiment& experiment, const FeatureIndex& proteins, const Design& design)
      : words_(1 + length(design.conditions) / word_bits), entries_(proteins.size())
  {
    for (const RunMatrix& run : experiment.runs)
    {
      std::map<int, std::vector<int>> by_condition;
      for (int c = 0; c < length(run.samples); ++c) by_condition[design.samples[run.samples[c]].condition].push_back(c);
      std::vector<std::uint64_t>& designed = designed_.emplace_back(words_);
      for (const auto& [condition, columns] : by_condition) mark(designed, condition);
      const std::span<std::uint64_t> measured = measured_.emplace_back(run.features.size() * words_);
      constexpr int batch = 256; // rows
      parallelFor((run.values.rows() + batch - 1) / batch, [&](int b) {
        for (int row = b * batch; row < std::min(run.values.rows(), (b + 1) * batch); ++row)
          for (const auto& [condition, columns] : by_condition)
            if (std::ranges::any_of(columns, [&](int c) { return !isMissing(run.values(row, c)); }))
              mark(measured.subspan(static_cast<std::size_t>(row) * words_), condition);
      });
    }
    parallelFor(length(proteins), [&](int p) {
      const auto ion_of = [&](FeatureRef place) {
        return std::pair(featureAt(experiment, place).peptide, featureAt(experiment, place).charge);
      };
      std::vector<FeatureRef> features = proteins[p];
      std::ranges::sort(features, {}, ion_of);
      entries_[p].reserve(features.size());
      for (int i = 0, ion = 0; i < length(features); ++i)
      {
        ion += i > 0 && ion_of(features[i]) != ion_of(features[i - 1]) ? 1 : 0;
        entries_[p].push_back({ion, features[i]});
      }
    });
  }

  IonCoverage::Conditions IonCoverage::conditionsOf_(FeatureRef feature) const
  {
    return std::span(measured_[feature.run]).subspan(static_cast<std::size_t>(feature.row) * words_, words_);
  }

  IonCoverage::Count IonCoverage::count(int protein, const Contrast& contrast) const
  {
    const Sides sides(contrast, words_);
    Count count;
    int last_counted = -1;
    int last_compared = -1;
    for (const auto& [ion, feature] : entries_[protein])
    {
      if (!sides.areSpannedBy(designed_[feature.run])) continue;
      count.all += std::exchange(last_counted, ion) != ion ? 1 : 0;
      if (sides.areSpannedBy(conditionsOf_(feature))) count.compared += std::exchange(last_compared, ion) != ion ? 1 : 0;
    }
    return count;
  }
}
