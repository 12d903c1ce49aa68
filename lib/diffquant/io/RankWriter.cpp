#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/RankWriter.h>
#include <diffquant/stats/Distributions.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    const ContrastResults& chooseContrast(const Results& results, const std::string& label, RunLog& log)
    {
      Contrasts directed; // the overall test is the last
      for (const ContrastResults& each : results.contrasts)
        if (!each.contrast.isJoint()) directed.push_back(each.contrast);
      if (directed.empty() || !results.has_tests)
        throw Error(Fault::BadOption, "There are no tests with a direction to rank the genes by. Test a contrast.");
      if (label.empty() && directed.size() > 1)
        log.warn("-out_ranks holds one contrast, '{}', of the {}. Name the one that you want in -ranks_contrast.", directed.front().label,
                 directed.size());
      return results.contrasts[findRankedContrast(directed, label)];
    }

    /// P02768 for sp|P02768|ALBU_HUMAN. R's read.table takes blanks, quotes and '#' for syntax.
    std::string nameOf(const ResultProtein& row, RowLevel level)
    {
      std::string name = row.name;
      if (level == RowLevel::Protein)
      {
        const std::vector<std::string> genes = split(row.gene, ';');
        name = genes.empty() ? name.substr(0, name.find(';')) : genes.front();
        if (const std::vector<std::string> parts = split(name, '|'); parts.size() == 3) name = parts[1];
      }
      std::ranges::replace_if(
          name, [](char c) { return std::string_view(" \t\r\n\"'#").find(c) != std::string_view::npos; }, '_');
      return looksLikeFormula(name) ? '_' + name : name;
    }

    double scoreOf(const TestResult& test)
    {
      // Beyond the least double, the statistic keeps the order.
      const double size = test.p > 1e-300 ? -normalQuantile(test.p / 2) : -normalQuantile(5e-301) + std::log1p(std::abs(test.statistic));
      return std::copysign(size, test.log2fc);
    }
  }

  int findRankedContrast(const Contrasts& contrasts, const std::string& label)
  {
    std::vector<std::string> labels;
    for (const Contrast& contrast : contrasts) labels.push_back(contrast.label);
    const int place = label.empty() ? 0 : findName(labels, label);
    if (place < 0)
      throw Error(Fault::BadOption, "-ranks_contrast is '{}', but the contrasts with a direction are {}.", label, quoteList(labels, 30));
    return place;
  }

  Table rankGenes(const Results& results, const std::string& label, RunLog& log)
  {
    const ContrastResults& contrast = chooseContrast(results, label, log);
    const std::vector<TestResult>& tests = contrast.tests;
    const std::vector<int> tested =
        indicesWhere(length(tests), [&](int i) { return !isMissing(tests[i].p) && !isMissing(tests[i].log2fc); });
    std::map<std::string, int> speakers; // not the best p-value, which would favour genes with many rows
    for (const int i : tested)
    {
      int& speaker = speakers.try_emplace(nameOf(results.proteins[i], results.level), i).first->second;
      if (tests[i].features > tests[speaker].features) speaker = i;
    }
    std::vector<std::pair<double, std::string_view>> lines;
    lines.reserve(speakers.size());
    for (const auto& [name, i] : speakers) lines.emplace_back(scoreOf(tests[i]), name);
    std::ranges::stable_sort(lines, std::greater(), &std::pair<double, std::string_view>::first);
    Table ranks;
    ranks.addEach("name", length(lines), [&](int i) { return lines[i].second; });
    ranks.addEach("score", length(lines), [&](int i) { return lines[i].first; });

    const auto genes = std::ranges::count_if(speakers, [&](const auto& entry) { return !results.proteins[entry.second].gene.empty(); });
    log.info("Ranked list of '{}': {} names; {} rows that repeat a name and {} without a test are not in it.", contrast.contrast.label,
             lines.size(), tested.size() - lines.size(), tests.size() - tested.size());
    if (results.level == RowLevel::Protein && genes < length(lines))
      log.info("{} of them are accessions, as they have no gene name; -in_fasta gives genes.", length(lines) - genes);
    return ranks;
  }

  void writeRanks(const Table& ranks, OutputFile& out)
  {
    for (int i = 0; i < ranks.rows(); ++i) out << ranks["name"].texts[i] << '\t' << formatNumber(ranks["score"].numbers[i]) << '\n';
  }
}
