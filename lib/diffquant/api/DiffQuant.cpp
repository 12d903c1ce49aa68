#include <diffquant/api/Run.h>
#include <diffquant/io/table/Frame.h>
#include <diffquant/run/Version.h>

#include <filesystem>

namespace DiffQuant::Api
{
  namespace
  {
    const Option& findOwnOption(const OptionList& known, const std::string& name, const Job& job)
    {
      refuseOptionOfOtherTools(name, job.info().name);
      return findOption(known, name);
    }

    void setOptions(const Options& options, const OptionList& known, const Job& job)
    {
      std::map<std::string, std::vector<std::string>> lists;
      for (const auto& [name, value] : options) lists[name].push_back(value);
      for (const auto& [name, values] : lists) findOwnOption(known, name, job).set(values);
    }

    TableSource viewTable(const std::string& name, const Table& table)
    {
      std::vector<FrameColumn> columns;
      columns.reserve(table.columns.size());
      for (const Column& column : table.columns) columns.push_back({column.name, column.numbers, column.texts, column.codes});
      return tableInFrame(name, columns);
    }

    void setTables(const Request& request, const OptionList& known, Job& job)
    {
      for (const auto& [name, table] : request.tables)
      {
        const Option& option = findOwnOption(known, name, job);
        if (!takesTable(option)) throw DiffQuant::Error(Fault::BadOption, "-{} takes no table. Give it as the tool takes it.", name);
        if (request.options.contains(name)) throw DiffQuant::Error(Fault::BadOption, "-{} has both a file and a table. Give one.", name);
        const std::string label = fmt::format("<{} table>", name == "in" ? "input" : name); // stands where a file's name would
        job.source().tables.emplace(label, viewTable(label, table));
        option.set({label});
      }
    }

    /// They stay right if the working folder changes.
    std::vector<std::string> wholePaths(const std::vector<std::string>& paths)
    {
      std::vector<std::string> whole;
      for (const std::string& path : paths)
        if (!path.empty()) whole.push_back(std::filesystem::absolute(path));
      return whole;
    }
  }

  Outcome Run::analyse(const Request& request, const StudySource::FileReader& read, const Control& control)
  {
    const auto content = std::make_shared<Outcome::Content>();
    content->threads = WorkScope::threads();
    underControl(control, content->threads, {}, [&](RunLog& log) {
      Job job(methodOf(request.tool));
      job.source().read = read;
      const OptionList known = bindAllOptions(job, content->threads);
      setOptions(request.options, known, job);
      setTables(request, known, job);
      const WorkScope scope(content->threads, control.stop);
      checkOutputs(job.bindOptions(), log);
      content->run = job.analyse(true, log);
      content->log = log;
      job.writeOutputs(content->run, log);
      content->outputs = job.outputs();
      for (const RunLog::Message& message : log.messages())
        content->messages.push_back({message.severity == RunLog::Severity::Warning, message.text});
    });
    content->log.on_message = nullptr;
    content->log.on_progress = nullptr;
    content->inputs = wholePaths(content->run.invocation.inputs);
    return Outcome(content);
  }

  Request requestFor(Tool tool, const std::string& input, const std::string& design, const Options& options)
  {
    Request request{tool, options};
    request.options.insert({{"in", input}, {"design", design}});
    return request;
  }

  Outcome run(const Request& request, const Control& control)
  {
    return Run::analyse(request, readInput, control);
  }

  Outcome analyse(Tool tool, const std::string& input, const std::string& design, const Options& options)
  {
    return run(requestFor(tool, input, design, options));
  }

  std::string version()
  {
    return DiffQuant::version();
  }
}
