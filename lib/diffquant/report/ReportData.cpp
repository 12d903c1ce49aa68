// Puts the page's data together, within their budget.

#include <diffquant/quantify/Intensities.h>
#include <diffquant/report/ContrastData.h>
#include <diffquant/report/Folders.h>
#include <diffquant/report/Highlights.h>
#include <diffquant/report/Manuscript.h>
#include <diffquant/report/SampleData.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/testing/Corrected.h>
#include <diffquant/testing/ProteinMatching.h>

#include <algorithm>

namespace DiffQuant::Report
{
  namespace
  {
    constexpr int most_features = 60; ///< Per protein.

    Json withoutFolders(Json json, const FolderRemover& remove)
    {
      if (json.is_string()) return remove(json.get_ref<const std::string&>());
      if (json.is_structured())
        for (Json& part : json) part = withoutFolders(std::move(part), remove);
      return json;
    }

    Json describeRun(const Results& results, const RunLog& log, const Invocation& run)
    {
      Json json{{"tool", run.tool}, {"version", run.version},   {"input", run.inputs.at(0)}, {"title", run.title},
                {"fdr", run.fdr},   {"settings", run.settings}, {"method", results.method},  {"paragraph", draftAnalysis(results, run)}};
      json["references"] = each(results.description.references(), [](const Reference& work) {
        return fmt::format("{}. {}. {}. doi:{}", work.authors, work.title, work.source, work.doi);
      });
      json["messages"] = each(log.messages(), [&](const RunLog::Message& message) {
        return Json{{"warning", message.severity == RunLog::Severity::Warning}, {"text", message.text}};
      });
      json["removals"] = each(log.removals(), [](const RunLog::Removal& removal) {
        return Json{{"amount", removal.amount()}, {"reason", removal.reason}};
      });
      json["designColumns"] = run.design.columns;
      json["designRows"] = run.design.rows;
      return json;
    }

    /// `SharedTexts`: the sites of a protein all have its gene and description.
    Json listSharedTexts(const Results& results, std::string ResultProtein::*member)
    {
      constexpr std::size_t longest = 300; // bytes; a group may list dozens of descriptions
      NameTable texts;
      const Json places = each(results.proteins, [&](const ResultProtein& row) { return texts.intern(row.*member); });
      const auto shortened = [&](int id) {
        const std::string_view text = texts[id];
        return member == &ResultProtein::description && text.size() > longest ? std::string(text.substr(0, text.rfind(' ', longest))) + " …"
                                                                              : std::string(text);
      };
      return {{"texts", each(indices(texts.size()), shortened)}, {"places", places}};
    }

    Json describeProteins(const Results& results, const Study& study, const FeatureView& features)
    {
      const std::vector<int> all = indices(length(results.proteins));
      std::vector<double> intensities(all.size());
      for (const int p : all) intensities[p] = features.meanIntensity(p);
      return {{"name", each(results.proteins, &ResultProtein::name)},
              {"gene", listSharedTexts(results, &ResultProtein::gene)},
              {"accessions", listSharedTexts(results, &ResultProtein::accessions)},
              {"description", listSharedTexts(results, &ResultProtein::description)},
              {"features", each(results.proteins, &ResultProtein::features)},
              {"intensity", fixedList(intensities, 2)},
              {"relative", all.size() > 1 && !tellsIntensities(study.experiment, intensities)},
              {"quantified", std::ranges::count_if(all, [&](int p) { return countPresent(results.abundances.row(p)) > 0; })}};
    }

    Json describeSets(const SetResults& sets)
    {
      return {{"name", each(sets.sets, &MeasuredSet::name)},
              {"description",
               each(sets.sets, [](const MeasuredSet& set) { return set.description.starts_with("http") ? "" : set.description; })},
              {"size", each(sets.sets, &MeasuredSet::size)}};
    }

    /// Each row's protein in the proteome; empty unless its abundances are at hand.
    std::vector<int> findParents(const Results& results)
    {
      if (!results.proteome || results.proteome->samples.empty()) return {};
      return matchProteins(results.proteins, results.proteome->groups);
    }

    Json describeProteome(const Results& results, const std::vector<int>& parents)
    {
      if (!results.proteome || parents.empty()) return {};
      return {{"samples", results.proteome->samples}, {"conditions", results.proteome->conditions}, {"parents", parents}};
    }

    /// Without its columns of names. A cloud of variances needs only so many points, and `index` says which rows these are.
    Json describeDiagnostic(const Table& table)
    {
      constexpr int most_points = 12'000;
      const bool cloud = std::ranges::count(table.columns, "prior.variance", &Table::Column::name) > 0;
      const std::vector<int> rows = evenSelection(indices(table.rows()), cloud ? most_points : table.rows());
      Json columns = Json::object();
      if (length(rows) < table.rows()) columns["index"] = rows;
      for (const Table::Column& column : table.columns)
        if (!column.names_rows)
          columns[column.name] =
              each(rows, [&](int i) { return column.texts.empty() ? significant(column.numbers[i], 4) : Json(column.texts[i]); });
      return columns;
    }

    Json describeDiagnostics(const Results& results)
    {
      Json tables = Json::object();
      for (const auto& [name, diagnostic] : results.diagnostics)
        if (diagnostic.use == Diagnostic::Use::Report && diagnostic.table.rows() > 0) tables[name] = describeDiagnostic(diagnostic.table);
      return tables;
    }

    Json describeIssues()
    {
      return each(indices(static_cast<int>(Issue::NoTest) + 1), [](int issue) { return issueMeaning(static_cast<Issue>(issue)); });
    }

    /// `Abundances`
    Json describeAbundances(const Results& results, const std::optional<Matrix>& corrected, std::span<const int> parents, int protein)
    {
      Json versions{{"tested", fixedList(results.abundances.row(protein))}};
      if (results.proteome && !parents.empty() && parents[protein] >= 0)
        versions["parent"] = fixedList(results.proteome->abundances.row(parents[protein]));
      if (!corrected) return versions;
      const std::vector<int> tested = results.design.testedSamples();
      std::vector<double> values(results.design.samples.size(), missing);
      for (int j = 0; j < length(tested); ++j) values[tested[j]] = (*corrected)(protein, j);
      versions["corrected"] = fixedList(values);
      return versions;
    }

    Json describeFeatures(const FeatureView& features, int protein)
    {
      return {{"total", features.rowsOf(protein).size()},
              {"rows", each(features.bestRowsOf(protein, most_features), [&](auto row) {
                 return Json::array({features.nameOf(row), row.run, fixedList(features.normalisedValues(row), 2)});
               })}};
    }

    /// The items 0 to `count` - 1, by their best place in any of the lists.
    std::vector<int> mergeRankings(int count, std::span<const std::vector<int>> rankings)
    {
      std::vector<int> best(count, count);
      for (const std::vector<int>& ranking : rankings)
        for (int place = 0; place < length(ranking); ++place) best[ranking[place]] = std::min(best[ranking[place]], place);
      std::vector<int> order = indices(count);
      std::ranges::stable_sort(order, {}, [&](int item) { return best[item]; });
      return order;
    }

    /// The most significant of each contrast, in turns with the highlighted and with those seen on one side only.
    std::vector<int> orderProteinsByInterest(const Results& results, const std::vector<int>& highlighted)
    {
      std::vector<std::vector<int>> rankings{highlighted};
      for (const ContrastResults& contrast : results.contrasts)
      {
        std::vector<int> order = rankings.emplace_back(orderBySignificance(results, contrast));
        std::erase_if(order, [&](int p) { return !isOneSided(contrast.contrast, contrast.tests[p]); });
        std::ranges::stable_sort(order, std::greater(),
                                 [&](int p) { return contrast.tests[p].n_numerator + contrast.tests[p].n_denominator; });
        rankings.push_back(std::move(order));
      }
      return mergeRankings(length(results.proteins), rankings);
    }

    std::vector<int> orderSetsByInterest(const SetResults& sets)
    {
      std::vector<std::vector<int>> rankings(sets.tests.size());
      for (int c = 0; c < length(rankings); ++c) rankings[c] = sets.orderBySignificance(c);
      return mergeRankings(length(sets.sets), rankings);
    }

    /// Adds a member to the open object in `text`: item(key) by key, while `text` stays within `limit`, but at least `least`.
    /// Returns the keys that it took.
    std::span<const int> appendWithin(std::string& text, std::string_view name, std::span<const int> keys, std::size_t limit, int least,
                                      const std::function<Json(int)>& item)
    {
      text += fmt::format(",\"{}\":{{", name);
      int i = 0;
      for (; i < length(keys); ++i)
      {
        const std::string member = fmt::format("{}\"{}\":{}", i > 0 ? "," : "", keys[i], serialise(item(keys[i])));
        if (i >= least && text.size() + member.size() > limit) break;
        text += member;
      }
      text += '}';
      return keys.first(i);
    }
  }

  std::string reportData(const Results& results, const Study& study, const RunLog& log, const Invocation& run, const Budget& budget)
  {
    const Experiment& experiment = study.experiment;
    const FeatureView features(results, study);
    const SampleSpace space = chooseSampleSpace(results);
    const FolderRemover folders(run, results.design.conditions);
    const std::optional<Matrix> corrected = hasNuisance(results.design) ? std::optional(correctAbundances(results)) : std::nullopt;
    const std::vector<int> highlighted = findHighlights(results, run.highlight);
    const std::vector<int> parents = findParents(results);
    std::string text = serialise({
        {"run", withoutFolders(describeRun(results, log, run), folders)},
        {"isobaric", experiment.kind.isIsobaric()},
        {"proteinLevel", experiment.kind.holdsProteins()},
        {"level", levelName(results.level)},
        {"hasTests", results.has_tests},
        {"minLog2fc", results.min_log2fc},
        {"conditions", results.design.conditions},
        {"columns", results.design.columns},
        {"samples", withoutFolders(listSamples(results, features, study.contamination), folders)},
        {"layout", describeLayout(results.design)},
        {"blocks", each(indices(length(experiment.runs)), [&](int r) { return features.samplesOf(r); })},
        {"proteins", describeProteins(results, study, features)},
        {"highlighted", highlighted},
        {"issues", describeIssues()},
        {"contrasts", each(results.contrasts, [&](const auto& contrast) { return summariseContrast(results.design, contrast, run.fdr); })},
        {"sets", describeSets(results.sets)},
        {"clusters",
         describeClusters(results, corrected ? *corrected : results.abundances.selectColumns(results.design.testedSamples()), run.fdr)},
        {"proteome", withoutFolders(describeProteome(results, parents), folders)},
        {"quality", withoutFolders(describeQuality(results, space, corrected), folders)},
        {"diagnostics", describeDiagnostics(results)},
    });
    text.pop_back();
    const std::vector<int> proteins = orderProteinsByInterest(results, highlighted);
    const std::vector<NormalizationEffect> normalization = weighNormalization(results, run.fdr);
    appendWithin(text, "tests", indices(length(results.contrasts)), budget.contrasts, 1,
                 [&](int c) { return describeTests(results, c, space, normalization[c], run.fdr); });
    appendWithin(text, "members", orderSetsByInterest(results.sets), budget.set_members, 10,
                 [&](int set) { return Json(results.sets.sets[set].rows); });
    const std::span<const int> shown = appendWithin(text, "abundances", proteins, budget.abundances, 10,
                                                    [&](int p) { return describeAbundances(results, corrected, parents, p); });
    appendWithin(text, "features", experiment.kind.holdsProteins() ? std::span<const int>() : shown, budget.features, 0,
                 [&](int p) { return describeFeatures(features, p); });
    return text + '}';
  }
}
