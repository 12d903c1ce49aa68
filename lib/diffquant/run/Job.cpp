#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/run/Job.h>
#include <diffquant/run/Version.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <list>

namespace DiffQuant
{
  namespace
  {
    /// Files are named without their folders.
    std::string showValue(const Option& option)
    {
      Option::Values values = option.defaults;
      if (option.isInput())
        for (std::string& path : values) path = std::filesystem::path(path).filename();
      const std::string text = join(values, ", ");
      if (text.empty()) return option.name == "exclude" ? "(nothing)" : ""; // there empty is a choice, not the default
      return option.isList() && !option.isInput() ? '[' + text + ']' : text;
    }

    /// "name = value" for every option that can affect the results.
    std::vector<std::string> listSettings(const OptionList& options)
    {
      std::vector<std::string> settings;
      for (const Option& option : options)
        if (const std::string value = showValue(option); !value.empty() && option.kind != Option::Kind::OutputFile)
          settings.push_back(fmt::format("{} = {}", option.name, value));
      return settings;
    }

    void appendOptions(OptionList& to, const OptionList& more)
    {
      to.insert(to.end(), more.begin(), more.end());
    }

    /// Empty if the input is no mzTab file.
    std::string mzTabPathOf(const StudySource& source)
    {
      const bool is_file = !source.tables.contains(source.input) && std::filesystem::exists(source.input);
      return is_file && detectFileKind(source.input) == FileKind::MzTab ? source.input : "";
    }

    [[noreturn]] void refuseProteinsOnly()
    {
      throw Error(Fault::BadOption, "-proteins_only shortens a new mzTab, so it needs -out and an input that is no mzTab. Leave it out.");
    }
  }

  Job::Job(std::unique_ptr<Method> method) : request_(std::move(method)), outputs_(listCommonOutputs())
  {
    std::ranges::move(listOwnOutputs(request_.info()), std::back_inserter(outputs_));
    for (const Output& output : outputs_) paths_[output.option] = "";
  }

  Option Job::bindOutput_(const Output& output)
  {
    Option option = Option::output(output.option, paths_.at(output.option), {output.format}, output.description);
    return output.advanced ? option.advanced() : option;
  }

  std::vector<OptionList> Job::bindParagraphs()
  {
    RequestOptions parts = request_.bindOptions();
    OptionList files = source().bindOptions();
    const std::size_t common = outputs_.size() - info().outputs.size();
    for (std::size_t i = 0; i < outputs_.size(); ++i) (i < common ? files : parts.own).push_back(bindOutput_(outputs_[i]));
    const std::string readers = listTools(findTools(std::array{&Abilities::protein_tables}), "and");
    appendOptions(
        files, {Option::of("title", title_, "<text>", "The title of the report, which also begins the names of the figures that it saves."),
                Option::of("highlight", highlight_, "<names>", "The genes or accessions that the report's plots label."),
                Option::of("ranks_contrast", ranks_contrast_, "<label>", "The contrast of -out_ranks; by default the first.").advanced(),
                Option::flag("proteins_only", proteins_only_,
                             "Leave the peptides out of a new mzTab. It is then small, but only " + readers + " can read it again.")
                    .advanced()});
    appendOptions(parts.level, parts.common);
    appendOptions(parts.level, parts.reading);
    return {files, parts.design, parts.own, parts.level};
  }

  void Job::warnOfUnseenOptions_(RunLog& log)
  {
    if (!ranks_contrast_.empty() && !asksFor_("out_ranks")) log.warn("-ranks_contrast has no effect without -out_ranks.");
    if (asksFor_("out_sets") && !request_.hasSets()) log.warn("-out_sets stays empty without -in_sets. Name a GMT file there.");
    if (asksFor_("out_report")) return;
    if (!title_.empty()) log.warn("-title has no effect without -out_report.");
    if (!highlight_.empty()) log.warn("-highlight has no effect without -out_report.");
    const OptionList usual = request_.options().all();
    for (const OptionSection& section : info().sections)
      for (const Option& option : request_.bindOptions().all())
      {
        const bool changed = option.defaults != findOption(usual, option.name).defaults;
        if (changed && option.name.starts_with(section.name + ':') && !asksFor_(section.output))
          log.warn("-{} has no effect without -{} or -out_report.", option.name, section.output);
      }
  }

  Report::Invocation Job::describeRun_(const LoadedInput& input)
  {
    const OptionList options = bindOptions();
    Report::Invocation run{.tool = info().name,
                           .version = version(),
                           .settings = listSettings(options),
                           .design = input.table.value(),
                           .fdr = request_.fdr(),
                           .title = title_,
                           .highlight = highlight_};
    rememberChoices(run.design, request_.designOptions());
    for (const Option& option : options)
      if (option.isInput()) std::ranges::copy(option.defaults, std::back_inserter(run.inputs));
    for (const InputBlock& block : input.measurements.blocks)
      for (const InputColumn& column : block.columns)
      {
        run.run_names.push_back(column.name);
        run.run_names.insert(run.run_names.end(), column.aliases.begin(), column.aliases.end());
      }
    return run;
  }

  FinishedRun Job::analyse(bool plan_mztab, RunLog& log)
  {
    if (proteins_only_ && !plan_mztab) refuseProteinsOnly();
    if (asksFor_("out_report")) requireReport();
    LoadedInput input = source().load(request_.readOptions(), request_.designOptions(), log);
    const std::string& path = source().input;
    if (!input.table)
      throw Error(Fault::MissingOption, "{} does not say which sample has which condition. Give a {}.", path,
                  std::filesystem::exists(path) ? fmt::format("-design; 'DiffQuantDesign -in {} -out design.tsv' writes a template", path)
                                                : "design");
    Design design = applyDesign(input, request_.readOptions(), request_.designOptions(), log);
    FinishedRun run{.invocation = describeRun_(input), .ranks_contrast = ranks_contrast_};
    if (plan_mztab)
    {
      const std::string mztab = mzTabPathOf(source());
      if (proteins_only_ && !mztab.empty()) refuseProteinsOnly();
      run.mztab = planMzTab(request_, input, design, {info().name, version(), run.invocation.settings}, mztab, proteins_only_);
    }
    if (asksFor_("out_ranks")) request_.askForRanks(ranks_contrast_);
    if (asksFor_("out_xlsx")) request_.askForWorkbook();
    run.analysis = request_.run(std::move(input), std::move(design), log);
    return run;
  }

  void Job::writeOutputs(const FinishedRun& run, RunLog& log) const
  {
    std::list<OutputFile> files;
    for (const Output& output : outputs_)
    {
      if (!asksFor_(output.option)) continue;
      output.write(run, files.emplace_back(paths_.at(output.option)), log);
      files.back().finish();
    }
    for (OutputFile& file : files) file.commit();
  }

  void Job::run(RunLog& log)
  {
    std::vector<std::string> options;
    options.reserve(outputs_.size());
    for (const Output& output : outputs_) options.push_back(output.option);
    if (std::ranges::none_of(options, [&](const std::string& option) { return asksFor_(option); }))
      throw Error(Fault::MissingOption, "No output was asked for. Give at least one of -{}.", join(options, ", -"));
    warnOfUnseenOptions_(log);
    writeOutputs(analyse(asksFor_("out"), log), log);
  }
}
