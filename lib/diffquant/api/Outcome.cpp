#include <diffquant/api/Run.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/text/OutputName.h>
#include <diffquant/report/Manuscript.h>

#include <algorithm>

namespace DiffQuant::Api
{
  namespace
  {
    class TableBuilder final : public TableSink
    {
    public:
      Table table;

      void begin(std::span<const std::string> header) override
      {
        for (const std::string& name : header) table.columns.push_back({name});
      }

      TableSink& operator<<(std::string_view text) override
      {
        next_().texts.emplace_back(text);
        return *this;
      }

      TableSink& operator<<(double number) override
      {
        next_().numbers.push_back(number);
        return *this;
      }

      TableSink& operator<<(int count) override
      {
        Column& column = next_();
        column.numbers.push_back(count);
        column.counts = true;
        return *this;
      }

    private:
      Column& next_() { return table.columns[cells_++ % table.columns.size()]; }

      std::size_t cells_ = 0;
    };

    using TextMaker = std::string (*)(const FinishedRun&, RunLog&);

    const std::vector<std::pair<std::string, TextMaker>> text_makers{
        {"summary", [](const FinishedRun& run, RunLog&) { return join(run.analysis.summary, "\n"); }},
        {"methods", [](const FinishedRun& run, RunLog&) { return Report::draftMethods(run.analysis.results, run.invocation); }},
        {"report", renderReport}};

    int placeAmong(const std::vector<std::string>& names, const std::string& name, std::string_view kind)
    {
      const int place = findName(names, name);
      if (place < 0)
        throw DiffQuant::Error(Fault::BadOption, "The result has no {} '{}'. Choose among {}.", kind, name, quoteList(names, names.size()));
      return place;
    }
  }

  std::vector<Row> Outcome::rows() const
  {
    const Results& results = content_->run.analysis.results;
    std::vector<Row> rows;
    for (const ContrastResults& contrast : results.contrasts)
      for (const int i : orderBySignificance(results, contrast))
      {
        const ResultProtein& protein = results.proteins[i];
        const TestResult& test = contrast.tests[i];
        rows.push_back({protein.name, contrast.contrast.label, test.log2fc, test.se, test.df, test.p, test.adjusted_p,
                        std::string(issueName(test.issue)), test.statistic, test.ci_low, test.ci_high, test.features, test.n_numerator,
                        test.n_denominator, results.method, flagNames(test.flags), protein.gene, protein.description});
      }
    return rows;
  }

  std::vector<Message> Outcome::messages() const
  {
    return content_->messages;
  }

  std::vector<std::string> Outcome::tableNames() const
  {
    std::vector<std::string> names;
    for (const Output& output : content_->outputs)
      if (output.tabulate) names.push_back(output.name);
    for (const auto& [name, diagnostic] : content_->run.analysis.results.diagnostics) findOrAdd(names, name);
    return names;
  }

  Table Outcome::table(const std::string& name, const Control& control) const
  {
    return underControl(control, content_->threads, content_->log, [&](RunLog& log) {
      placeAmong(tableNames(), name, "table");
      TableBuilder builder;
      const auto output = std::ranges::find(content_->outputs, name, &Output::name);
      if (output != content_->outputs.end()) output->tabulate(content_->run, builder, log);
      else tabulate(content_->run.analysis.results.diagnostics.at(name).table, builder);
      return std::move(builder.table);
    });
  }

  std::vector<std::string> Outcome::textNames() const
  {
    std::vector<std::string> names;
    names.reserve(text_makers.size());
    for (const auto& [name, maker] : text_makers) names.push_back(name);
    return names;
  }

  std::string Outcome::text(const std::string& name, const Control& control) const
  {
    return underControl(control, content_->threads, content_->log,
                        [&](RunLog& log) { return text_makers[placeAmong(textNames(), name, "text")].second(content_->run, log); });
  }

  std::vector<std::string> Outcome::fileNames() const
  {
    std::vector<std::string> names;
    names.reserve(content_->outputs.size());
    for (const Output& output : content_->outputs) names.push_back(output.name);
    return names;
  }

  void Outcome::write(const std::string& name, const std::string& path, const Control& control) const
  {
    underControl(control, content_->threads, content_->log, [&](RunLog& log) {
      const Output& output = content_->outputs[placeAmong(fileNames(), name, "file")];
      for (const std::string& input : content_->inputs)
        if (isSameFile(path, input)) throw DiffQuant::Error(Fault::BadOption, "{} is an input. Give the output a name of its own.", path);
      checkOutputName(path, std::vector{output.format}, "-" + output.option, log);
      OutputFile out(path);
      output.write(content_->run, out, log);
      out.commit();
    });
  }

  void Outcome::writeCsv(const std::string& path) const
  {
    write("tests", path);
  }

  void Outcome::writeAbundances(const std::string& path) const
  {
    write("abundances", path);
  }
}
