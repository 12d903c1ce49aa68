#include <diffquant/design/Subjects.h>
#include <diffquant/quantify/BulkModels.h>
#include <diffquant/stats/Factors.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    using Categories = std::vector<int>; ///< Of one factor, for each column.

    Categories project(std::span<const TestedColumn> columns, int TestedColumn::*member)
    {
      Categories values;
      for (const TestedColumn& column : columns) values.push_back(column.*member);
      return values;
    }

    /// A model, and what it can do when no value is missing.
    class Candidate
    {
    public:
      Candidate(std::span<const TestedColumn> columns, const Design& design, bool with_covariates = true)
          : factors_{project(columns, &TestedColumn::condition)}, slopes_(design.slopes)
      {
        const std::vector<int> samples = project(columns, &TestedColumn::sample);
        for (const Factor& block : design.blocks) factors_.push_back(pick(block.category, samples));
        covariates_ = design.covariateMatrix().select(samples, indices(with_covariates ? length(design.covariates) : design.slopes));
      }

      /// The same with one more factor, unless the model has its columns already.
      [[nodiscard]] Candidate with(const Categories& factor) const
      {
        Candidate wider = *this;
        const std::vector<int> all = indices(length(factor));
        const auto implies_it = [&](const Categories& known) { return isNested(known, factor, all); };
        if (std::ranges::none_of(factors_, implies_it)) wider.factors_.push_back(factor);
        return wider;
      }

      [[nodiscard]] FactorModel model() const { return {factors_, covariates_}; }

      /// The sets of conditions within which differences can be estimated and tested; as many as there are conditions if no degree
      /// of freedom is left. Each slope that cannot be tested counts as one more.
      [[nodiscard]] int comparableSets() const
      {
        const FactorModel own = model();
        FactorFit fit(own);
        std::vector<double> complete(own.observations(), 0);
        fit.fit(complete);
        std::vector<int> representatives;
        for (const int condition : std::set(factors_.front().begin(), factors_.front().end()))
        {
          const auto comparable = [&](int known) { return !isMissing(fit.difference(known, condition).value); };
          if (fit.residualDf() == 0 || std::ranges::none_of(representatives, comparable)) representatives.push_back(condition);
        }
        const auto is_lost = [&](int k) { return fit.residualDf() == 0 || isMissing(fit.slope(k).value); };
        return length(representatives) + length(indicesWhere(slopes_, is_lost));
      }

    private:
      std::vector<Categories> factors_;
      int slopes_;
      Matrix covariates_;
    };

    /// Numbers the categories from 0 without gaps.
    Categories compact(Categories categories)
    {
      Categories numbers(std::ranges::max(categories) + 1, -1);
      int next = 0;
      for (int& category : categories)
      {
        if (numbers[category] < 0) numbers[category] = next++;
        category = numbers[category];
      }
      return categories;
    }

    /// The runs, and the subjects if most columns are of one that is in several conditions. A subject in one condition says nothing
    /// about a change once it has a category of its own, and those that are numbered 1, 2, 3 in each condition may be no subjects at all.
    std::vector<Categories> nuisanceFactors(std::span<const TestedColumn> columns, const Design& design)
    {
      std::vector<Categories> factors{project(columns, &TestedColumn::run)};
      const Subjects subjects(design);
      const std::vector<int> samples = project(columns, &TestedColumn::sample);
      const auto paired = std::ranges::count_if(samples, [&](int s) { return subjects.isInSeveralConditions(s); });
      if (2 * paired > length(samples) && !subjects.areNumberedPerCondition())
        factors.push_back(compact(pick(subjects.ofSamples(), samples)));
      return factors;
    }
  }

  std::vector<TestedColumn> listTestedColumns(const Experiment& experiment, const Design& design)
  {
    std::vector<TestedColumn> columns;
    for (int r = 0; r < length(experiment.runs); ++r)
    {
      const std::vector<int>& samples = experiment.runs[r].samples;
      for (const int c : design.testedAmong(samples)) columns.push_back({r, c, samples[c], design.samples[samples[c]].condition});
    }
    return columns;
  }

  bool hasReplicates(const Experiment& experiment, const Design& design)
  {
    const FactorModel model = Candidate(listTestedColumns(experiment, design), design).model();
    std::vector<double> complete(model.observations(), 0);
    FactorFit fit(model);
    fit.fit(complete);
    return fit.residualDf() > 0;
  }

  std::vector<FactorModel> chooseBulkModels(std::span<const TestedColumn> columns, const Design& design)
  {
    Candidate broad(columns, design);
    Candidate full = broad;
    const int fewest_sets = broad.comparableSets();
    for (const Categories& factor : nuisanceFactors(columns, design))
    {
      if (broad.with(factor).comparableSets() == fewest_sets) broad = broad.with(factor);
      if (full.with(factor).comparableSets() < length(design.conditions) + design.slopes) full = full.with(factor);
    }
    if (full.comparableSets() == fewest_sets) return {broad.model()};
    return {broad.model(), full.model()};
  }

  FactorModel modelOfLoadings(std::span<const TestedColumn> columns, const Design& design)
  {
    return Candidate(columns, design, false).with(project(columns, &TestedColumn::run)).model();
  }

  double columnsPerReplicate(std::span<const TestedColumn> columns, const Design& design)
  {
    const Subjects subjects(design);
    const std::vector<int> samples = project(columns, &TestedColumn::sample);
    return subjects.hasBiologicalReplicates(samples) ? 1.0 * length(columns) / subjects.countReplicates(samples) : 1;
  }
}
