#include <diffquant/api/Run.h>
#include <diffquant/base/Error.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/DesignFile.h>
#include <diffquant/io/text/OutputName.h>
#include <diffquant/run/Methods.h>
#include <diffquant/run/Question.h>
#include <diffquant/run/Request.h>

namespace DiffQuant::Api
{
  struct Outcome::Content
  {
    Results results;
    RunLog log;
    std::vector<std::string> inputs; ///< Paths.
  };

  namespace
  {
    template <typename Work>
    auto withPublicErrors(const Work& work)
    {
      try
      {
        return work();
      }
      catch (const DiffQuant::Error& error)
      {
        throw Error(error.what(), static_cast<int>(error.fault()));
      }
    }

    std::unique_ptr<Method> methodOf(Tool tool)
    {
      std::vector<std::unique_ptr<Method>> methods = makeMethods();
      if (static_cast<std::size_t>(tool) >= methods.size()) throw std::invalid_argument("no such tool");
      return std::move(methods[static_cast<std::size_t>(tool)]);
    }

    void setOptions(const Request& request, const Options& options)
    {
      std::map<std::string, std::vector<std::string>> lists;
      for (const auto& [name, value] : options) lists[name].push_back(value);
      const OptionList known = request.options().all();
      for (const auto& [name, values] : lists)
      {
        refuseOptionOfOtherTools(name, request.info().name);
        findOption(known, name).set(values);
      }
    }

    void write(const Results& results, std::span<const std::string> inputs, void (*writer)(const Results&, OutputFile&),
               const std::string& path)
    {
      withPublicErrors([&] {
        for (const std::string& input : inputs)
          if (isSameFile(path, input)) throw DiffQuant::Error(Fault::BadOption, "{} is an input. Give the output a name of its own.", path);
        RunLog unheard;
        checkOutputName(path, std::vector<std::string>{"csv"}, "DiffQuant", unheard);
        OutputFile out(path);
        writer(results, out);
        out.commit();
      });
    }
  }

  Outcome Run::analyse(Tool tool, const Reader& reader, const std::string& design, const Options& options)
  {
    return withPublicErrors([&] {
      Request request(methodOf(tool));
      setOptions(request, options);
      const auto content = std::make_shared<Outcome::Content>();
      LoadedInput input = loadInput(reader, design.empty() ? std::nullopt : std::optional(readDesignFile(design, content->log)),
                                    request.readOptions(), request.designOptions(), content->log);
      if (!input.table)
        throw DiffQuant::Error(Fault::MissingOption, "{} does not say which sample has which condition. Give a design.",
                               input.measurements.source);
      Design resolved = applyDesign(input, request.readOptions(), request.designOptions(), content->log);
      content->inputs = {input.measurements.source, design};
      std::ranges::copy(request.inputFiles(), std::back_inserter(content->inputs));
      content->results = request.run(std::move(input), std::move(resolved), content->log).results;
      return Outcome(content);
    });
  }

  Outcome analyse(Tool tool, const std::string& input, const std::string& design, const Options& options)
  {
    const Reader reader = [&](const ReadOptions& reading, RunLog& log) { return readInput(input, reading, log); };
    return Run::analyse(tool, reader, design, options);
  }

  std::vector<Row> Outcome::rows() const
  {
    const Results& results = content_->results;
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
    std::vector<Message> messages;
    for (const RunLog::Message& message : content_->log.messages())
      messages.push_back({message.severity == RunLog::Severity::Warning, message.text});
    return messages;
  }

  void Outcome::writeCsv(const std::string& path) const
  {
    write(content_->results, content_->inputs, writeResultsCsv, path);
  }

  void Outcome::writeAbundances(const std::string& path) const
  {
    write(content_->results, content_->inputs, writeAbundancesCsv, path);
  }

  std::string version()
  {
    return DIFFQUANT_VERSION;
  }
}
