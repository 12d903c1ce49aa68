#include <support/PeptideStudies.h>
#include <support/Reference.h>

#include <diffquant/base/Text.h>
#include <diffquant/design/Contrasts.h>

#include <algorithm>

namespace DiffQuant::Testing
{
  Design designOf(const std::vector<std::string>& conditions)
  {
    Design design;
    for (const std::string& condition : conditions)
    {
      const std::string name = fmt::format("s{}", design.samples.size());
      design.samples.push_back({name, Sample::Role::Tested, findOrAdd(design.conditions, condition), name});
    }
    return design;
  }

  void addRun(Experiment& experiment, std::vector<int> samples, const std::vector<std::string>& parents, Matrix values)
  {
    Catalog& catalog = experiment.catalog;
    const auto sorted = [](std::vector<int> members) {
      std::ranges::sort(members);
      return members;
    };
    std::map<std::vector<int>, int> groups;
    for (int g = 0; g < length(catalog.groups); ++g) groups[sorted(catalog.groups[g].members)] = g;
    RunMatrix run{fmt::format("run{}", experiment.runs.size()), std::move(samples), {}, std::move(values)};
    for (const std::string& list : parents)
    {
      const int number = catalog.addParents(list);
      const auto [group, is_new] = groups.try_emplace(sorted(catalog.parents[number]), length(catalog.groups));
      if (is_new) catalog.groups.push_back({list, catalog.parents[number]});
      run.features.push_back({catalog.peptides.intern(fmt::format("peptide{}", catalog.peptides.size())), 0, number, group->second});
    }
    experiment.runs.push_back(std::move(run));
  }

  Study studyOf(const std::vector<std::string>& conditions, const std::vector<std::string>& parents, Matrix values)
  {
    Study study{{}, designOf(conditions)};
    addRun(study.experiment, indices(length(conditions)), parents, std::move(values));
    return study;
  }

  Study selectRows(const Study& study, std::span<const int> rows)
  {
    const RunMatrix& run = study.experiment.runs.at(0);
    std::vector<std::string> parents;
    for (const int row : rows) parents.emplace_back(study.experiment.catalog.parent_texts[run.features[row].parents]);
    Study part{{}, study.design};
    addRun(part.experiment, run.samples, parents, run.values.selectRows(rows));
    return part;
  }

  Study sharedPeptides(const std::string& name, bool batches)
  {
    const ReferenceTable samples(sharedPath("data/" + name + "/samples.tsv"));
    const ReferenceTable peptides(sharedPath("data/" + name + "/peptides.tsv.gz"));
    std::vector<std::string> conditions;
    Factor batch{"batch"};
    Matrix values(peptides.rows(), samples.rows());
    for (int s = 0; s < samples.rows(); ++s)
    {
      conditions.push_back(samples.text(s, "condition"));
      if (batches) batch.category.push_back(findOrAdd(batch.categories, samples.text(s, "batch")));
      const std::vector<double> column = peptides.numbers(samples.text(s, "sample"));
      for (int row = 0; row < peptides.rows(); ++row) values(row, s) = column[row] > 0 ? std::log2(column[row]) : missing;
    }
    std::vector<std::string> parents(peptides.rows());
    for (int row = 0; row < peptides.rows(); ++row) parents[row] = peptides.text(row, "proteins");
    Study study = studyOf(conditions, parents, std::move(values));
    if (batches) study.design.blocks.push_back(batch);
    return study;
  }

  Contrast pairOf(const Design& design, int numerator, int denominator)
  {
    return contrastOfPair({numerator, denominator}, design.conditions);
  }

  int rowOf(const Results& results, const std::string& name)
  {
    const auto found = std::ranges::find(results.proteins, name, &ResultProtein::name);
    if (found == results.proteins.end()) throw std::out_of_range("no row " + name);
    return static_cast<int>(found - results.proteins.begin());
  }

  double shareBelow(const ContrastResults& results, double abundance)
  {
    const auto count = [&](double limit) {
      return static_cast<double>(std::ranges::count_if(results.tests, [&](const TestResult& test) { return test.p < limit; }));
    };
    return count(abundance) / count(infinite);
  }

  int countWarnings(const RunLog& log, const std::string& text)
  {
    return static_cast<int>(std::ranges::count_if(log.messages(), [&](const RunLog::Message& message) {
      return message.severity == RunLog::Severity::Warning && message.text.find(text) != std::string::npos;
    }));
  }
}
