#include <diffquant/base/Text.h>
#include <diffquant/quantify/Intensities.h>
#include <diffquant/sets/Membership.h>
#include <diffquant/sets/Scaling.h>
#include <diffquant/sets/ScoreTests.h>
#include <diffquant/sets/SetTests.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// Those that were tested, or that a condition lacks, since these are often the finding. By name, so that the input's order is idle.
    std::vector<int> rowsForSets(const Results& results)
    {
      const std::vector<int> tested = results.design.testedSamples();
      std::vector<int> rows = indicesWhere(length(results.proteins), [&](int p) {
        const auto counts = [&](const ContrastResults& each) {
          const TestResult& test = each.tests[p];
          const bool one_sided = test.lacksOneSide(each.contrast);
          return !isMissing(test.p) || test.issue == Issue::OneConditionMissing || (one_sided && test.issue == Issue::TooFewValues);
        };
        return std::ranges::any_of(results.contrasts, counts) && countPresent(pick(results.abundances.row(p), tested)) > 1;
      });
      std::ranges::stable_sort(rows, {}, [&](int p) { return std::string_view(results.proteins[p].name); });
      return rows;
    }

    /// From the features, since abundances may be relative ones. None if the study does not show them.
    std::vector<double> intensitiesOf(const Study& study, const Results& results, std::span<const int> rows)
    {
      const Experiment& experiment = study.experiment;
      const FeatureIndex by_group = indexFeatures(experiment);
      FeatureIndex features;
      for (const int p : rows) features.push_back(gatherFeatures(by_group, results.proteins[p].groups));
      RunOffsets none;
      for (const RunMatrix& run : experiment.runs) none.emplace_back(run.samples.size());
      std::vector<double> intensities = proteinIntensities(experiment, study.design, features, none);
      if (!tellsIntensities(experiment, intensities)) return {};
      std::ranges::replace_if(intensities, isMissing, -infinite);
      return intensities;
    }

    /// Rows of one gene, such as its sites, move together. Without a gene, the protein stands for it.
    std::vector<int> numberGenes(const Results& results, std::span<const int> rows)
    {
      NameTable names;
      std::vector<int> numbers;
      for (const int p : rows)
      {
        const ResultProtein& row = results.proteins[p];
        numbers.push_back(names.intern(!row.gene.empty() ? row.gene : !row.accessions.empty() ? row.accessions : row.name));
      }
      return numbers;
    }

    /// The sets of the right size, with all that does not depend on their tests.
    class SetBuilder
    {
    public:
      SetBuilder(const ProteinSets& sets, const Membership& membership, const Results& results, std::span<const int> rows)
          : given_(sets), membership_(membership), results_(results), rows_(rows), genes_(numberGenes(results, rows))
      {}

      void choose(const SetLimits& limits, RunLog& log)
      {
        std::vector<int> sizes(given_.sets.size());
        parallelFor(length(sizes), [&](int i) { sizes[i] = membership_.membersOf(given_.sets[i]).count(); });
        const int most = std::min(limits.most_members, length(rows_) - 1); // some must be left to compare with
        chosen_ = indicesWhere(length(sizes), [&](int i) { return sizes[i] >= limits.least_members && sizes[i] <= most; });
        const auto small = std::ranges::count_if(sizes, [&](int size) { return size < limits.least_members; });
        log.removed(small, "sets", fmt::format("they have fewer than {} measured members (-set_size)", limits.least_members));
        log.removed(length(sizes) - length(chosen_) - small, "sets",
                    fmt::format("they have more than {} measured members (-set_size)", most));
      }

      [[nodiscard]] int count() const { return length(chosen_); }

      [[nodiscard]] SetResults build(const ScaledAbundances& scaled, SetScores& scores, double fdr) const
      {
        SetResults built{std::vector<MeasuredSet>(count()), {results_.contrasts.size(), std::vector<SetTest>(count())}};
        scores = {Matrix(count(), scaled.values.columns(), 0), std::vector<double>(count()), std::vector<std::vector<int>>(count())};
        parallelFor(count(), [&](int i) {
          const Members members = membership_.membersOf(given_.sets[chosen_[i]]);
          built.sets[i] = describe_(given_.sets[chosen_[i]], members);
          scores.chance_factors[i] = score_(members.places, scaled.values, scores.scores.row(i));
          scores.places[i] = members.places;
          for (int k = 0; k < length(built.tests); ++k) built.tests[k][i] = summarise_(members, results_.contrasts[k].tests, fdr);
        });
        return built;
      }

    private:
      [[nodiscard]] MeasuredSet describe_(const ProteinSet& set, const Members& members) const
      {
        MeasuredSet measured{set.name, set.description, length(set.members), members.count()};
        for (const int name : members.names) measured.members.append(measured.members.empty() ? "" : ";").append(given_.names[name]);
        measured.rows = pick(rows_, members.places);
        return measured;
      }

      /// Each gene counts once, with the mean of its rows. All rows sum to zero in each sample, so the others are what these are not.
      /// Returns the chance factor.
      double score_(std::span<const int> places, const Matrix& scaled, std::span<double> score) const
      {
        std::vector<int> rows_of_gene(rows_.size());
        int genes = 0;
        for (const int place : places) genes += rows_of_gene[genes_[place]]++ == 0 ? 1 : 0;
        const double others = std::max(1, length(rows_) - length(places));
        for (const int place : places)
        {
          const double weight = 1.0 / genes / rows_of_gene[genes_[place]] + 1 / others;
          for (int s = 0; s < length(score); ++s) score[s] += weight * scaled(place, s);
        }
        return 1.0 / genes + 1 / others;
      }

      [[nodiscard]] SetTest summarise_(const Members& members, std::span<const TestResult> tests, double fdr) const
      {
        SetTest summary;
        RunningMean of_members;
        for (int m = 0; m < members.count(); ++m)
        {
          RunningMean of_rows;
          int values = 0;
          for (const int place : members.placesOf(m))
          {
            const TestResult& test = tests[rows_[place]];
            of_rows.add(test.log2fc);
            values += test.n_numerator + test.n_denominator;
            summary.changed_rows += test.adjusted_p < fdr ? 1 : 0;
          }
          of_members.add(of_rows.value());
          summary.measured += values > 0 ? 1 : 0;
        }
        summary.log2fc = of_members.value();
        return summary;
      }

      const ProteinSets& given_;
      const Membership& membership_;
      const Results& results_;
      std::span<const int> rows_;
      std::vector<int> genes_; ///< Of each of the rows.
      std::vector<int> chosen_;
    };

    void enterTests(std::span<const SetTest> found, int least_members, std::span<SetTest> tests)
    {
      for (const int i : indicesWhere(length(tests), [&](int each) { return tests[each].measured >= least_members; }))
        std::tie(tests[i].statistic, tests[i].df, tests[i].p) = std::tie(found[i].statistic, found[i].df, found[i].p);
      std::vector<double> p(tests.size());
      std::ranges::transform(tests, p.begin(), &SetTest::p);
      const std::vector<double> adjusted = adjustBenjaminiHochberg(p);
      for (int i = 0; i < length(tests); ++i) tests[i].adjusted_p = adjusted[i];
    }

    std::string listLeadingSets(std::span<const std::string> significant)
    {
      constexpr std::size_t most = 10;
      if (significant.empty()) return "";
      if (significant.size() <= most) return ": " + join(significant, ", ");
      return fmt::format(", led by {}; -out_sets lists all of them", join(significant.first(most), ", "));
    }

    void announceSets(const SetResults& results, int contrast, const std::string& label, double fdr, RunLog& log)
    {
      const std::vector<SetTest>& tests = results.tests[contrast];
      const auto tested = std::ranges::count_if(tests, [](const SetTest& test) { return !isMissing(test.p); });
      if (tested == 0) return log.warn("No set could be tested for '{}', as there are too few replicates or members with values.", label);
      std::vector<std::string> calls;
      for (const int i : results.orderBySignificance(contrast))
        if (const double t = tests[i].statistic; tests[i].adjusted_p < fdr)
          calls.push_back(results.sets[i].name + (isMissing(t) ? "" : t > 0 ? " (up)" : " (down)"));
      log.info("{}: {} of {} tested sets {} significant at {:g} % FDR{}.{}", label, calls.size(), tested, calls.size() == 1 ? "is" : "are",
               100 * fdr, listLeadingSets(calls),
               tested < length(tests) ? fmt::format(" Too few values are left to test another {}.", length(tests) - tested) : "");
    }

    void describeSets(const ProteinSets& sets, const SetLimits& limits, bool gaps_are_low, Results& results)
    {
      results.description.add(fmt::format(
          "Of the sets in {}, the {} with {} to {} measured members were tested. A set's score in a sample was the mean of its members' "
          "standardised abundances less that of all others, with missing values counted as {}. The model was fitted to these scores, and "
          "their change was tested against the sum of its own variance and that among random sets of the same size. These p-values were "
          "adjusted within each contrast as well.",
          join(sets.files, ", "), results.sets.sets.size(), limits.least_members, limits.most_members, gaps_are_low ? "low" : "unchanged"));
    }
  }

  void testSets(const ProteinSets& sets, const SetLimits& limits, const Study& study, Results& results, RunLog& log)
  {
    const std::vector<int> rows = rowsForSets(results);
    const Membership membership(sets, results, rows);
    membership.announce(log);
    SetBuilder builder(sets, membership, results, rows);
    builder.choose(limits, log);
    if (builder.count() == 0)
      return log.warn("No set has {} to {} measured members, so none is tested. Check -in_sets and -set_size.", limits.least_members,
                      limits.most_members);
    if (results.proteome)
      log.warn("The sets of -in_sets are tested on the sites' own abundances, which include the changes of their proteins.");
    if (results.min_log2fc > 0) log.info("Sets are tested for any change; -min_log2fc does not apply to them.");

    const VisitMeans visits = averageVisits(results, rows);
    const std::vector<double> intensities = intensitiesOf(study, results, rows);
    const bool gaps_are_low = results.gaps_are_low && !intensities.empty();
    const ScaledAbundances scaled = scaleAbundances(visits, intensities, gaps_are_low);
    SetScores scores;
    results.sets = builder.build(scaled, scores, limits.fdr);
    Contrasts contrasts;
    for (const ContrastResults& each : results.contrasts) contrasts.push_back(each.contrast);
    const std::vector<std::vector<SetTest>> tests = testScores(scores, visits, scaled, contrasts, log);
    for (int k = 0; k < length(contrasts); ++k)
    {
      enterTests(tests[k], limits.least_members, results.sets.tests[k]);
      announceSets(results.sets, k, contrasts[k].label, limits.fdr, log);
    }
    describeSets(sets, limits, gaps_are_low, results);
  }
}
