// The only file that knows JSON. Numbers are rounded once, here, to the digits that the page shows.

#include <diffquant/base/Text.h>
#include <diffquant/report/Features.h>
#include <diffquant/report/Folders.h>
#include <diffquant/report/Manuscript.h>
#include <diffquant/review/Findings.h>
#include <diffquant/review/Hints.h>
#include <diffquant/stats/Clustering.h>
#include <diffquant/stats/Descriptive.h>

#include <nlohmann/json.hpp>

#include <algorithm>

namespace DiffQuant::Report
{
  namespace
  {
    using Json = nlohmann::json;

    constexpr int heat_map_proteins = 40;
    constexpr int most_features = 60;    ///< Per protein.
    constexpr int most_correlated = 150; ///< Samples; more cannot be told apart on a screen.

    /// No '<' is left, so no text can end the script element or open a comment in it.
    std::string serialise(const Json& json)
    {
      std::string text;
      for (const char c : json.dump(-1, ' ', false, Json::error_handler_t::replace))
      {
        if (c == '<') text += "\\u003c";
        else text += c;
      }
      return text;
    }

    Json fixed(double value, int decimals = 3)
    {
      const double scale = std::pow(10, decimals);
      return std::isfinite(value) ? Json(std::nearbyint(value * scale) / scale) : Json();
    }

    Json significant(double value, int digits = 3)
    {
      if (!std::isfinite(value)) return {};
      if (value == std::trunc(value) && std::abs(value) < 1e9) return static_cast<int>(value);
      return parseDecimal(fmt::format("{:.{}g}", value, digits)).value_or(value);
    }

    template <typename Items, typename Convert>
    Json each(const Items& items, const Convert& convert)
    {
      Json list = Json::array();
      for (const auto& item : items) list.push_back(std::invoke(convert, item));
      return list;
    }

    Json fixedList(std::span<const double> values, int decimals = 3)
    {
      return each(values, [=](double value) { return fixed(value, decimals); });
    }

    Json fixedRows(const Matrix& matrix, int decimals = 3)
    {
      return each(indices(matrix.rows()), [&](int i) { return fixedList(matrix.row(i), decimals); });
    }

    std::string groupOf(const Design& design, const Sample& sample)
    {
      if (sample.role == Sample::Role::Tested) return design.conditions[sample.condition];
      return sample.role == Sample::Role::Reference ? "(reference)" : "(empty)";
    }

    Json withoutFolders(Json json, const FolderRemover& remove)
    {
      if (json.is_string()) return remove(json.get_ref<const std::string&>());
      if (json.is_structured())
        for (Json& part : json) part = withoutFolders(std::move(part), remove);
      return json;
    }

    Json describeRun(const Results& results, const RunLog& log, const Invocation& run)
    {
      Json json{{"tool", run.tool},        {"version", run.version},   {"input", run.inputs.at(0)},
                {"fdr", run.fdr},          {"settings", run.settings}, {"paragraph", draftMethods(results, run)},
                {"method", results.method}};
      json["references"] = each(results.description.references(), [](const Reference& work) {
        return fmt::format("{}. {}. {}. doi:{}", work.authors, work.title, work.source, work.doi);
      });
      json["messages"] = each(log.messages(), [&](const RunLog::Message& message) {
        return Json{{"warning", message.severity == RunLog::Severity::Warning}, {"text", message.text}};
      });
      json["removals"] = each(log.removals(), [](const RunLog::Removal& removal) {
        return Json{{"count", removal.count}, {"unit", removal.unit}, {"reason", removal.reason}};
      });
      json["designColumns"] = run.design.columns;
      json["designRows"] = run.design.rows;
      return json;
    }

    Json listSamples(const Results& results, const FeatureView& features)
    {
      const std::vector<IntensitySpread> spreads = features.spreads();
      return each(indices(length(spreads)), [&](int s) {
        const Sample& sample = results.design.samples[s];
        return Json{{"name", sample.name},
                    {"condition", groupOf(results.design, sample)},
                    {"plex", sample.plex},
                    {"run", sample.run},
                    {"cells", sample.cells},
                    {"quantiles", fixedList(spreads[s].quantiles)},
                    {"shift", fixed(features.shifts()[s])},
                    {"features", spreads[s].present},
                    {"possibleFeatures", spreads[s].possible},
                    {"proteins", countPresent(results.abundances.column(s))}};
      });
    }

    Json describeProteins(const Results& results, const FeatureView& features)
    {
      const std::vector<int> all = indices(length(results.proteins));
      return {{"name", each(results.proteins, &ResultProtein::name)},
              {"gene", each(results.proteins, &ResultProtein::gene)},
              {"description", each(results.proteins, &ResultProtein::description)},
              {"features", each(results.proteins, &ResultProtein::features)},
              {"intensity", each(all, [&](int p) { return fixed(features.meanIntensity(p), 2); })},
              {"quantified", std::ranges::count_if(all, [&](int p) { return countPresent(results.abundances.row(p)) > 0; })}};
    }

    Json describeLikeness(const PrincipalComponents& components, const Matrix& correlated)
    {
      return {{"scores", fixedRows(components.scores)},
              {"shares", fixedList(components.shares)},
              {"correlations", fixedRows(correlations(correlated), 4)}};
    }

    Json describeQuality(const Results& results, const SampleSpace& space)
    {
      const SampleReview review = reviewSamples(results, space);
      const SampleSpace few = length(space.samples) > most_correlated ? chooseSampleSpace(results, most_correlated) : space;
      const auto describeFinding = [](const Finding& finding) { return Json{{"sample", finding.sample}, {"text", finding.text}}; };
      const auto adjust = [&](const SampleSpace& part) { return withoutBatches(part.abundances, results.design.select(part.samples)); };
      const bool batches = !batchesOf(results.design).empty();
      const PrincipalComponents as_tested = principalComponents(space.abundances, 4);
      const PrincipalComponents adjusted = batches ? principalComponents(adjust(space), 4) : as_tested;
      return {{"findings", each(review.findings, describeFinding)},
              {"hints", hintAtUnusedColumns(results.design.select(space.samples), adjusted)},
              {"judged", review.judged},
              {"scope", review.scope},
              {"samples", space.samples},
              {"proteins", space.abundances.columns()},
              {"correlated", few.samples},
              {"asTested", describeLikeness(as_tested, few.abundances)},
              {"withoutBatches", batches ? describeLikeness(adjusted, adjust(few)) : Json()}};
    }

    /// The tables that the page draws, without their columns of names.
    Json describeDiagnostics(const Results& results)
    {
      Json tables = Json::object();
      for (const auto& [name, diagnostic] : results.diagnostics)
      {
        if (diagnostic.use != Diagnostic::Use::Report || diagnostic.table.rows() == 0) continue;
        for (const Table::Column& column : diagnostic.table.columns)
          if (!column.names_rows)
            tables[name][column.name] =
                column.texts.empty() ? each(column.numbers, [](double value) { return significant(value, 4); }) : Json(column.texts);
      }
      return tables;
    }

    /// Decided before rounding: 1 up, -1 down, 2 without a direction, 0 not significant.
    int callOf(const TestResult& test, double fdr)
    {
      if (!(test.adjusted_p < fdr)) return 0;
      if (isMissing(test.log2fc)) return 2;
      return test.log2fc > 0 ? 1 : -1;
    }

    const char* kindOf(const Contrast& contrast)
    {
      if (contrast.isJoint()) return contrast.isOverall() ? "overall" : "interaction";
      if (contrast.isSlope()) return "slope";
      return contrast.hasTwoSides() ? "difference" : "ratio";
    }

    Json summariseContrast(const Design& design, const ContrastResults& contrast, double fdr)
    {
      const auto count = [&](const auto& holds) { return std::ranges::count_if(contrast.tests, holds); };
      const auto side = [&](int sign) {
        Json names = Json::array();
        const std::vector<double>& weights = contrast.contrast.sides();
        for (int c = 0; c < length(weights); ++c)
          if (sign * weights[c] > 0) names.push_back(design.conditions[c]);
        return names;
      };
      return {{"label", contrast.contrast.label},
              {"kind", kindOf(contrast.contrast)},
              {"numerator", side(1)},
              {"denominator", side(-1)},
              {"tested", count([](const TestResult& test) { return !isMissing(test.p); })},
              {"changed", count([=](const TestResult& test) { return callOf(test, fdr) != 0; })},
              {"up", count([=](const TestResult& test) { return callOf(test, fdr) == 1; })},
              {"down", count([=](const TestResult& test) { return callOf(test, fdr) == -1; })},
              {"oneSided", count([](const TestResult& test) { return test.issue == Issue::OneConditionMissing; })}};
    }

    Json describeTests(const Results& results, const ContrastResults& contrast, const SampleSpace& space, double fdr)
    {
      const std::vector<TestResult>& tests = contrast.tests;
      std::vector<int> histogram(20);
      for (const TestResult& test : tests)
        if (!isMissing(test.p)) ++histogram[std::clamp(static_cast<int>(20 * test.p), 0, 19)];
      const HeatMap map = clusterTopProteins(results, contrast, space.samples, heat_map_proteins);
      return {{"order", orderBySignificance(results, contrast)},
              {"log2fc", each(tests, [](const TestResult& test) { return fixed(test.log2fc); })},
              {"low", each(tests, [](const TestResult& test) { return fixed(test.ci_low); })},
              {"high", each(tests, [](const TestResult& test) { return fixed(test.ci_high); })},
              {"p", each(tests, [](const TestResult& test) { return significant(test.p); })},
              {"adjusted", each(tests, [](const TestResult& test) { return significant(test.adjusted_p); })},
              {"call", each(tests, [=](const TestResult& test) { return callOf(test, fdr); })},
              {"features", each(tests, &TestResult::features)},
              {"numerator", each(tests, &TestResult::n_numerator)},
              {"denominator", each(tests, &TestResult::n_denominator)},
              {"issue", each(tests, [](const TestResult& test) { return static_cast<int>(test.issue); })},
              {"flags", each(tests, [](const TestResult& test) { return flagNames(test.flags); })},
              {"histogram", histogram},
              {"heatMap", {{"proteins", map.proteins}, {"samples", map.samples}, {"values", fixedRows(map.values, 2)}}}};
    }

    Json describeIssues()
    {
      return each(indices(static_cast<int>(Issue::FitFailed) + 1), [](int issue) {
        return Json{{"name", issueName(static_cast<Issue>(issue))}, {"meaning", issueMeaning(static_cast<Issue>(issue))}};
      });
    }

    Json describeFeatures(const FeatureView& features, int protein)
    {
      return {{"total", features.rowsOf(protein).size()},
              {"rows", each(features.bestRowsOf(protein, most_features), [&](auto row) {
                 return Json::array({features.nameOf(row), row.run, fixedList(features.normalisedValues(row), 2)});
               })}};
    }

    /// By their best place in any contrast. Those seen in one condition only are placed in turns with the tested.
    std::vector<int> orderByInterest(const Results& results)
    {
      std::vector<int> best(results.proteins.size(), length(results.proteins));
      for (const ContrastResults& contrast : results.contrasts)
      {
        std::vector<int> order = orderBySignificance(results, contrast);
        for (int place = 0; place < length(order); ++place) best[order[place]] = std::min(best[order[place]], place);
        std::erase_if(order, [&](int p) { return contrast.tests[p].issue != Issue::OneConditionMissing; });
        std::ranges::stable_sort(order, std::greater(),
                                 [&](int p) { return contrast.tests[p].n_numerator + contrast.tests[p].n_denominator; });
        for (int place = 0; place < length(order); ++place) best[order[place]] = std::min(best[order[place]], place);
      }
      std::vector<int> order = indices(length(best));
      std::ranges::stable_sort(order, {}, [&](int p) { return best[p]; });
      return order;
    }

    /// Adds a member to the open object in `text`: item(key) by key, while `text` stays within `limit`, but at least `least`.
    void appendWithin(std::string& text, std::string_view name, std::span<const int> keys, std::size_t limit, int least,
                      const std::function<Json(int)>& item)
    {
      text += fmt::format(",\"{}\":{{", name);
      for (int i = 0; i < length(keys); ++i)
      {
        const std::string member = fmt::format("{}\"{}\":{}", i > 0 ? "," : "", keys[i], serialise(item(keys[i])));
        if (i >= least && text.size() + member.size() > limit) break;
        text += member;
      }
      text += '}';
    }
  }

  std::string reportData(const Results& results, const Study& study, const RunLog& log, const Invocation& run, const Budget& budget)
  {
    const Experiment& experiment = study.experiment;
    const FeatureView features(results, study);
    const SampleSpace space = chooseSampleSpace(results);
    const FolderRemover folders(run, results.design.conditions);
    std::string text = serialise({
        {"run", withoutFolders(describeRun(results, log, run), folders)},
        {"isobaric", experiment.kind.isIsobaric()},
        {"proteinLevel", experiment.kind.holdsProteins()},
        {"level", levelName(results.level)},
        {"lessProteins", results.proteome.has_value()},
        {"hasTests", results.has_tests},
        {"minLog2fc", results.min_log2fc},
        {"conditions", results.design.conditions},
        {"columns", results.design.columns},
        {"samples", withoutFolders(listSamples(results, features), folders)},
        {"blocks", each(indices(length(experiment.runs)), [&](int r) { return features.samplesOf(r); })},
        {"proteins", describeProteins(results, features)},
        {"issues", describeIssues()},
        {"contrasts", each(results.contrasts, [&](const auto& contrast) { return summariseContrast(results.design, contrast, run.fdr); })},
        {"quality", withoutFolders(describeQuality(results, space), folders)},
        {"diagnostics", describeDiagnostics(results)},
    });
    text.pop_back();
    const std::vector<int> proteins = orderByInterest(results);
    appendWithin(text, "tests", indices(length(results.contrasts)), budget.contrasts, 1,
                 [&](int c) { return describeTests(results, results.contrasts[c], space, run.fdr); });
    appendWithin(text, "levels", proteins, budget.abundances, 10, [&](int p) { return fixedList(results.abundances.row(p)); });
    appendWithin(text, "features", experiment.kind.holdsProteins() ? std::span<const int>() : proteins, budget.features, 0,
                 [&](int p) { return describeFeatures(features, p); });
    return text + '}';
  }
}
