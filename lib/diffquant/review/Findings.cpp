#include <diffquant/base/Text.h>
#include <diffquant/design/ReagentSets.h>
#include <diffquant/review/Findings.h>
#include <diffquant/review/OmittedBatches.h>
#include <diffquant/stats/Clustering.h>
#include <diffquant/stats/Descriptive.h>

#include <fmt/format.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr int least_proteins = 20;  ///< Distances on fewer are mostly chance.
    constexpr int least_replicates = 3; ///< Of two samples that differ, either may be the odd one.
    constexpr double few_values = 0.7;  ///< Of the usual number of proteins.
    constexpr double far = 1.5;         ///< Times the usual distance.
    constexpr int many_samples = 20;
    constexpr double far_among_many = 1.3;
    constexpr double clearly_nearer = 1.1; ///< A ratio of distances.

    /// Judges samples by their root mean square differences from the samples of each condition.
    class Neighbourhood
    {
    public:
      Neighbourhood(const Design& design, const Matrix& squares)
          : design_(design), distances_(length(design.samples), length(design.conditions)), usual_(design.conditions.size())
      {
        std::vector<double> all;
        for (int c = 0; c < distances_.columns(); ++c)
        {
          members_.push_back(design.samplesOf(c));
          for (int s = 0; s < distances_.rows(); ++s) distances_(s, c) = distanceTo_(squares, s, c);
          std::vector<double> own;
          for (const int s : members_[c]) own.push_back(distances_(s, c));
          usual_[c] = median(own);
          all.insert(all.end(), own.begin(), own.end());
        }
        // A condition may vary more than the others; one that varies less does not make its samples suspect.
        for (double& usual : usual_) usual = std::fmax(usual, median(all));
        for (int s = 0; s < length(all); ++s) all[s] = std::abs(remoteness(s) - 1);
        scatter_ = 1.4826 * median(all);
      }

      /// The sample's distance from its replicates, in multiples of the usual one.
      [[nodiscard]] double remoteness(int sample) const
      {
        const int own = design_.samples[sample].condition;
        return usual_[own] > 0 ? distances_(sample, own) / usual_[own] : missing;
      }

      /// Far from its replicates. Among many samples the scatter of these distances is known, so less is needed to be out of line.
      [[nodiscard]] bool standsApart(int sample) const
      {
        const bool many = distances_.rows() >= many_samples;
        return remoteness(sample) > (many ? std::clamp(1 + 4 * scatter_, far_among_many, far) : far);
      }

      /// The condition that the sample is nearest to, if that is clearly not its own and the two differ; else -1.
      [[nodiscard]] int betterCondition(int sample) const
      {
        const int own = design_.samples[sample].condition;
        int nearest = own;
        for (int c = 0; c < distances_.columns(); ++c)
          if (distances_(sample, c) < distances_(sample, nearest)) nearest = c;
        const bool differ = keepsApart_(own, nearest, sample) && keepsApart_(nearest, own, sample);
        return differ && prefers_(sample, nearest, own) ? nearest : -1;
      }

    private:
      /// The lower median, so that one odd sample among two does not count.
      [[nodiscard]] double distanceTo_(const Matrix& squares, int sample, int condition) const
      {
        std::vector<double> found;
        for (const int other : members_[condition])
          if (other != sample && !isMissing(squares(sample, other))) found.push_back(squares(sample, other));
        std::ranges::sort(found);
        return found.empty() ? missing : std::sqrt(found[(found.size() - 1) / 2]);
      }

      [[nodiscard]] bool prefers_(int sample, int near, int distant) const
      {
        return distances_(sample, distant) > clearly_nearer * distances_(sample, near);
      }

      /// Whether two thirds of a condition's samples, one aside, are nearer to it than to the other.
      [[nodiscard]] bool keepsApart_(int condition, int other, int aside) const
      {
        std::vector<int> rest = members_[condition];
        std::erase(rest, aside);
        return 3 * std::ranges::count_if(rest, [&](int s) { return prefers_(s, condition, other); }) >= 2 * length(rest);
      }

      const Design& design_;
      std::vector<std::vector<int>> members_;
      Matrix distances_; ///< Samples by conditions.
      std::vector<double> usual_;
      double scatter_ = missing; ///< The robust standard deviation of remoteness().
    };

    void findSparseSamples(const Results& results, std::vector<Finding>& findings)
    {
      std::vector<double> found(results.design.samples.size());
      for (int p = 0; p < results.abundances.rows(); ++p)
        for (int s = 0; s < length(found); ++s) found[s] += isMissing(results.abundances(p, s)) ? 0 : 1;
      for (int c = 0; c < length(results.design.conditions); ++c)
      {
        const std::vector<int> members = results.design.samplesOf(c);
        std::vector<double> own;
        own.reserve(members.size());
        for (const int s : members) own.push_back(found[s]);
        const double usual = median(own);
        for (const int s : members)
          if (found[s] == 0 || (usual >= least_proteins && found[s] < few_values * usual))
            findings.push_back(
                {s, Finding::Kind::FewValues,
                 fmt::format("{} has values for {:.0f} {}s, where {:.0f} are usual in {}. Check its amount and its run.",
                             results.design.samples[s].name, found[s], levelName(results.level), usual, results.design.conditions[c])});
      }
    }

    Design withOmittedBatches(Design design, std::span<const UnusedColumn> omitted)
    {
      for (const UnusedColumn& column : omitted)
        if (column.samples.size() == design.samples.size()) design = withColumn(std::move(design), column);
      if (std::optional<Factor> sets = omittedReagentSets(design)) design.blocks.push_back(std::move(*sets));
      return design;
    }

    std::string describeScope(const Design& compared, int proteins, RowLevel level, int tested)
    {
      std::string scope = fmt::format("{} samples were compared on {} {}s that most of them have",
                                      length(compared.samples) < tested ? fmt::format("{} of the {}", compared.samples.size(), tested)
                                                                        : fmt::format("All {}", tested),
                                      proteins, levelName(level));
      scope += batchesOf(compared).empty() ? "." : ", after allowing for plexes and blocks.";
      std::vector<std::string> small;
      for (int c = 0; c < length(compared.conditions); ++c)
        if (length(compared.samplesOf(c)) < least_replicates) small.push_back(compared.conditions[c]);
      if (!small.empty()) scope += fmt::format(" With fewer than three samples, those of {} cannot be judged.", quoteList(small));
      return scope + " A swap shows only between conditions that differ clearly.";
    }
  }

  SampleReview reviewSamples(const Results& results, const SampleSpace& space)
  {
    SampleReview review{.scope = fmt::format("Fewer than {} {}s are too few to tell whether a sample stands apart.", least_proteins,
                                             levelName(results.level))};
    findSparseSamples(results, review.findings);
    if (space.abundances.columns() < least_proteins) return review;
    Design design = results.design.select(space.samples);
    review.omitted = findOmittedBatches(design, space.abundances);
    review.scope = describeScope(design, space.abundances.columns(), results.level, length(results.design.testedSamples()));
    std::erase_if(review.omitted, [&](const UnusedColumn& column) { return mayBeTrueCondition(column, design, space.abundances); });
    design = withOmittedBatches(std::move(design), review.omitted);
    const Neighbourhood neighbourhood(design, squaredDistances(withoutCovariates(withoutBatches(space.abundances, design), design)));
    for (int s = 0; s < length(design.samples); ++s)
    {
      const Sample& sample = design.samples[s];
      if (length(design.samplesOf(sample.condition)) < least_replicates) continue;
      ++review.judged;
      const std::string& condition = design.conditions[sample.condition];
      if (const int other = neighbourhood.betterCondition(s); other >= 0)
        review.findings.push_back({space.samples[s], Finding::Kind::CloserToOther,
                                   fmt::format("{} is labelled {} but lies closer to the samples of {}. Check whether it was swapped.",
                                               sample.name, condition, design.conditions[other])});
      else if (neighbourhood.standsApart(s))
        review.findings.push_back({space.samples[s], Finding::Kind::StandsApart,
                                   fmt::format("{} stands apart: it is {:.1f} times as far from the other samples of {} as is usual.",
                                               sample.name, neighbourhood.remoteness(s), condition)});
    }
    return review;
  }

  void warnOfOddSamples(const Results& results, Suspicion wanted, RunLog& log)
  {
    const SampleSpace space = chooseSampleSpace(results);
    const SampleReview review = reviewSamples(results, space);
    Contrasts contrasts;
    for (const ContrastResults& each : results.contrasts) contrasts.push_back(each.contrast);
    for (const UnusedColumn& column : review.omitted) announceOmittedBatch(column, results.design.select(space.samples), contrasts, log);

    std::string earlier;
    for (const RunLog::Message& message : log.messages())
      if (message.severity == RunLog::Severity::Warning) earlier += message.text;
    for (const Finding& finding : review.findings)
    {
      const bool named = earlier.find("'" + results.design.samples[finding.sample].name + "'") != std::string::npos;
      const bool due = finding.kind == Finding::Kind::CloserToOther || (wanted == Suspicion::All && !named);
      if (due && earlier.find(finding.text) == std::string::npos)
        log.warn("{} If the records show a fault, correct the design or name it in -drop_samples.", finding.text);
    }
  }
}
