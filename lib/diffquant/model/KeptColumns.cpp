#include <diffquant/base/Text.h>
#include <diffquant/model/Experiment.h>
#include <diffquant/model/KeptColumns.h>
#include <diffquant/model/Results.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// The names of each group's features.
    std::vector<std::set<std::string_view>> listFeatures(const Experiment& experiment)
    {
      std::vector<std::set<std::string_view>> names(experiment.catalog.groups.size());
      for (const RunMatrix& run : experiment.runs)
        for (const Feature& feature : run.features) names[feature.group].insert(experiment.catalog.peptides[feature.peptide]);
      return names;
    }

    KeptColumns::Key keyOf(const ResultProtein& row)
    {
      return {row.name, row.accessions.empty() ? row.name : row.accessions};
    }

    bool overlap(const std::string& listed, const std::vector<std::string>& proteins)
    {
      return std::ranges::any_of(split(listed, ';'), [&](const std::string& protein) { return findName(proteins, protein) >= 0; });
    }
  }

  void KeptColumns::add(const Key& key, int column, std::string_view text)
  {
    if (!text.empty()) texts.try_emplace(key, names.size()).first->second[column].emplace(text);
  }

  KeptColumns KeptColumns::byRows(const Experiment& experiment, const Results& results) const
  {
    if (names.empty()) return {};
    const std::vector<std::set<std::string_view>> features = listFeatures(experiment);
    KeptColumns rows{names};
    for (const ResultProtein& row : results.proteins)
    {
      const Key key = keyOf(row);
      const std::vector<std::string> proteins = split(key.second, ';');
      std::set<std::string_view> sought{row.name}; // a row of a protein table may have lost its feature to a filter
      for (const int group : row.groups) sought.insert(features[group].begin(), features[group].end());
      for (const std::string_view name : sought)
        for (auto each = texts.lower_bound({std::string(name), ""}); each != texts.end() && each->first.first == name; ++each)
          for (int column = 0; column < length(names) && overlap(each->first.second, proteins); ++column)
            for (const std::string& text : each->second[column]) rows.add(key, column, text);
    }
    return rows;
  }

  void appendKeptColumns(const KeptColumns& kept, const Experiment& experiment, Results& results)
  {
    if (kept.names.empty()) return;
    const KeptColumns rows = kept.byRows(experiment, results);
    Table table;
    for (int column = 0; column < length(kept.names); ++column)
      table.addEach(kept.names[column], length(results.proteins), [&](int row) {
        const auto found = rows.texts.find(keyOf(results.proteins[row]));
        if (found == rows.texts.end()) return std::string();
        return join(std::vector(found->second[column].begin(), found->second[column].end()), ";");
      });
    for (ContrastResults& contrast : results.contrasts) contrast.appended.addColumns(table);
  }
}
