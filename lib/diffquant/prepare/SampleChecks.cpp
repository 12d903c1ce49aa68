#include <diffquant/base/Text.h>
#include <diffquant/prepare/Copies.h>
#include <diffquant/prepare/SampleChecks.h>
#include <diffquant/stats/ColumnOffsets.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <map>

namespace DiffQuant
{
  namespace
  {
    constexpr double weak = 4;       ///< log2 below the upper quartile of the run's samples, which holds even if half are blanks.
    constexpr double sparse = 0.25;  ///< Of its replicates' number of values.
    constexpr double noisy = 3;      ///< Times the usual scatter.
    constexpr int least_values = 20; ///< For any of these to be more than chance.
    constexpr int most_rows = 1000;

    /// One sample of a run, beside the medians of the rows.
    struct Profile
    {
      int sample = 0;
      double values = 0;
      double abundance = missing; ///< Its median deviation.
      double scatter = missing;   ///< The median distance of its deviations from that.
    };

    struct Findings
    {
      std::vector<std::string> empty, weak, sparse, noisy;
    };

    std::vector<Profile> profileSamples(const RunMatrix& run, const Design& design)
    {
      const std::vector<int> columns =
          indicesWhere(length(run.samples), [&](int c) { return design.samples[run.samples[c]].role != Sample::Role::Empty; });
      const std::vector<double> counts = countByColumn(run.values, indices(run.values.rows()), columns);
      Matrix deviations = run.values.select(evenSelection(indices(run.values.rows()), most_rows), columns);
      for (int row = 0; row < deviations.rows(); ++row)
      {
        const double centre = countPresent(deviations.row(row)) > 1 ? median(deviations.row(row)) : missing;
        for (double& value : deviations.row(row)) value -= centre;
      }
      std::vector<Profile> profiles;
      for (int j = 0; j < length(columns); ++j)
      {
        Profile& profile = profiles.emplace_back(Profile{run.samples[columns[j]], counts[j]});
        std::vector<double> own = presentValues(deviations.column(j));
        if (length(own) < least_values) continue;
        profile.abundance = median(own);
        for (double& value : own) value = std::abs(value - profile.abundance);
        profile.scatter = median(own);
      }
      return profiles;
    }

    std::vector<double> project(std::span<const Profile> profiles, double Profile::*member)
    {
      std::vector<double> values;
      for (const Profile& profile : profiles) values.push_back(profile.*member);
      return presentValues(values);
    }

    /// What a sample is held against.
    struct Usual
    {
      double values = missing;
      double scatter = missing;
    };

    /// A condition may have fewer values or vary more than the rest, so it sets its own standard. A lone sample has only that of the run.
    Usual usualAmong(std::span<const Profile> replicates, const Usual& in_run)
    {
      if (replicates.size() < 2) return {.values = in_run.values};
      std::vector<double> values = project(replicates, &Profile::values);
      std::ranges::sort(values);
      const double scatter = replicates.size() > 2 ? std::fmax(in_run.scatter, median(project(replicates, &Profile::scatter))) : missing;
      return {values[values.size() / 2], scatter};
    }

    void judgeRun(std::span<const Profile> profiles, const Design& design, Findings& findings)
    {
      std::vector<double> abundances = project(profiles, &Profile::abundance);
      std::ranges::sort(abundances);
      const double usual_abundance = abundances.empty() ? missing : quantileOfSorted(abundances, 0.75);
      const Usual in_run{median(project(profiles, &Profile::values)), median(project(profiles, &Profile::scatter))};
      std::map<int, std::vector<Profile>> by_condition;
      for (const Profile& profile : profiles) by_condition[design.samples[profile.sample].condition].push_back(profile);
      for (const auto& [condition, replicates] : by_condition)
      {
        const Usual usual = usualAmong(replicates, in_run);
        for (const Profile& profile : replicates)
        {
          const std::string& name = design.samples[profile.sample].name;
          if (profile.values == 0) findings.empty.push_back(name);
          else if (profile.abundance < usual_abundance - weak) findings.weak.push_back(name);
          else if (usual.values >= 2 * least_values && profile.values < sparse * usual.values) findings.sparse.push_back(name);
          else if (usual.scatter > 0 && profile.scatter > noisy * usual.scatter) findings.noisy.push_back(name);
        }
      }
    }
  }

  void warnOfBadSamples(const Experiment& experiment, const Design& design, RunLog& log)
  {
    std::vector<std::vector<Profile>> profiles(experiment.runs.size());
    parallelFor(length(profiles), [&](int r) { profiles[r] = profileSamples(experiment.runs[r], design); });
    Findings findings;
    for (const std::vector<Profile>& run : profiles) judgeRun(run, design, findings);

    if (!findings.empty.empty())
      log.warn("{} samples have no value at all: {}. Name them in -drop_samples.", findings.empty.size(), quoteList(findings.empty));
    const auto report = [&](const std::vector<std::string>& names, std::string_view sign) {
      if (!names.empty())
        log.warn("{}: {}. A failed run, a blank or an unused channel affects the variance of every comparison, and can hide all changes. "
                 "If that is the cause, name the sample in -drop_samples, or call its condition 'Empty'.",
                 quoteList(names, 20), sign);
    };
    report(findings.weak, fmt::format("over {:g} times weaker than the other samples", std::exp2(weak)));
    report(findings.sparse, fmt::format("under {:g} % of the usual number of values", 100 * sparse));
    report(findings.noisy, fmt::format("over {:g} times the usual scatter", noisy));

    std::vector<std::string> copies;
    for (const auto& [first, second] : findCopies(experiment, design))
      copies.push_back(design.samples[first].name + "' and '" + design.samples[second].name);
    if (!copies.empty())
      log.warn("{} hold the same values: one measurement under two names, as from a pasted column or a file that was searched twice. "
               "That makes the variances too small. Correct the input, or name one of each pair in -drop_samples.",
               quoteList(copies));
  }
}
