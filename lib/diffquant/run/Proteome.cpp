#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/LabelledRuns.h>
#include <diffquant/design/RunKey.h>
#include <diffquant/io/DesignFile.h>
#include <diffquant/io/text/OutputFile.h>
#include <diffquant/prepare/LocateSites.h>
#include <diffquant/run/Methods.h>
#include <diffquant/run/Proteome.h>
#include <diffquant/run/Question.h>
#include <diffquant/run/Request.h>
#include <diffquant/testing/Adjustment.h>
#include <diffquant/testing/Calls.h>
#include <diffquant/testing/ProteinMatching.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <stdexcept>
#include <tuple>

namespace DiffQuant
{
  namespace
  {
    using Scope = Option::Scope;
    using Settings = std::map<std::string, Option::Values>;

    bool has(const OptionList& options, const std::string& name)
    {
      return std::ranges::count(options, name, &Option::name) > 0;
    }

    [[noreturn]] void refuseSetting(std::string_view entry)
    {
      throw Error(Fault::BadOption, "-proteome_options has '{}'. Give NAME=VALUE, for an option on reading, the model or the test.", entry);
    }

    Settings readSettings(std::span<const std::string> entries)
    {
      Settings settings;
      for (const std::string& entry : entries)
      {
        const std::size_t equals = entry.find('=');
        if (equals == std::string::npos) refuseSetting(entry);
        settings[entry.substr(0, equals)].push_back(entry.substr(equals + 1));
      }
      return settings;
    }

    void applySettings(const Settings& settings, const OptionList& options)
    {
      for (const auto& [name, values] : settings)
      {
        const Option& option = findOption(options, name);
        if (option.scope == Scope::Question) refuseSetting(name + '=' + values.front());
        if (option.isInput())
          throw Error(Fault::BadOption,
                      "-proteome_options takes no files. Run a tool on the proteome with -{} and -proteins_only, and give its -out.", name);
        option.set(values);
      }
    }

    /// Why the tool does not take these settings; empty if it does.
    std::string findMisfit(const Settings& settings, const std::string& tool)
    {
      try
      {
        const Request request(makeMethod(tool));
        applySettings(settings, request.options().all());
        return "";
      }
      catch (const Error& error)
      {
        return error.what();
      }
    }

    /// The proteome, read and ready for one tool.
    class ProteomeRun
    {
    public:
      ProteomeRun(const std::string& tool, const ProteomeOptions& options, const EnrichedAnalysis& enriched)
          : options_(options), enriched_(enriched), settings_(readSettings(options.settings)), request_(makeMethod(tool))
      {
        inheritOptions_();
        std::tie(input_, design_) = load_();
        contrasts_ = translate_(design_);
        StudyKind kind = design_.kind;
        kind.labelling = labellingOf(design_);
        request_.forgetUnusedOptions(kind);
        applySettings(settings_, request_.options().all()); // what was given for the proteome itself is not forgotten
      }

      [[nodiscard]] ToolInfo tool() const { return request_.info(); }

      [[nodiscard]] Question question() const
      {
        Question question = request_.question(input_, design_, contrasts_);
        question.subtracts = tool().abilities.tests;
        return question;
      }

      /// Consumes the input, and passes on to `log` what the analysis said if it succeeds.
      ProteinChanges analyse(RunLog& log)
      {
        checkQuestion(question(), tool());
        const std::optional<SiteOrigin>& sites = enriched_.input.measurements.sites;
        if (sites && !sites->modification.empty()) removeModified(input_.measurements, Modification(sites->modification), log_);
        const Results results = request_.test(std::move(input_.measurements), std::move(design_), contrasts_, log_).results;
        announceCalls(results, request_.fdr(), log_);
        ProteinChanges changes = collectChanges(results);
        changes.source = std::filesystem::path(options_.input).filename();
        changes.tool = tool().name;
        changes.formula = enriched_.design.formula();
        tell_(log);
        return changes;
      }

    private:
      void tell_(RunLog& log) const
      {
        auto removal = log_.removals().begin();
        for (const RunLog::Message& message : log_.messages())
        {
          if (message.severity == RunLog::Severity::Warning) log.warn("Proteome: {}", message.text);
          else if (removal == log_.removals().end() || !message.text.ends_with(removal->reason + "."))
            log.info("Proteome: {}", message.text);
          else
          {
            log.removed(removal->by_protein, removal->unit + " of the proteome", removal->reason);
            ++removal;
          }
        }
      }

      /// Whether the proteome's tool has this option of the enriched analysis, and the user has given the proteome no value for it.
      [[nodiscard]] bool isOpen_(const std::string& name) const
      {
        const RequestOptions& parts = request_.options();
        if (settings_.contains(name)) return false;
        return has(parts.own, name) ? tool().name == enriched_.tool : has(parts.all(), name);
      }

      void inheritOptions_()
      {
        const OptionList all = request_.options().all();
        OptionList kept_back;
        for (const Option& given : enriched_.options)
        {
          if (given.scope == Scope::Question || !isOpen_(given.name)) continue;
          const Option& option = findOption(all, given.name);
          if (given.scope == Scope::Analysis || (given.scope == Scope::Samples && options_.design.empty()))
            option.set(given.defaults, given.stated != nullptr && *given.stated);
          else if (given.defaults != option.defaults) kept_back.push_back(given);
        }
        inheritFromDesign_(request_.designOptions());
        applySettings(settings_, all);
        explainKeptBack_(kept_back);
      }

      void explainKeptBack_(const OptionList& kept_back)
      {
        std::vector<std::string> names;
        for (const Option& option : kept_back) names.push_back("-" + option.name);
        if (!names.empty()) log_.info("Only -in has {}; -proteome_options gives the proteome its own.", join(names, ", "));
        if (std::ranges::count(kept_back, Scope::Constancy, &Option::scope) > 0)
          log_.warn("Unless it is an mzTab of DiffQuant with normalised abundances, it is normalised on the assumption that most proteins "
                    "are unchanged, and the enriched samples are not. If that does not hold, run a tool on it with -normalization_proteins "
                    "and -proteins_only, and give its -out.");
      }

      /// Our mzTab may have brought these in place of the options.
      void inheritFromDesign_(DesignOptions& options) const
      {
        const Design& design = enriched_.design;
        options.slopes.clear();
        for (const Covariate& slope : std::span(design.covariates).first(design.slopes)) findOrAdd(options.slopes, slope.column());
        options.slopes_by_condition = design.hasSlopesByCondition();
        options.slopes_named = true;
        options.ratios = design.kind.holdsRatios();
        DesignTable table = enriched_.input.table.value();
        rememberChoices(table, enriched_.design_options);
        options.select = table.selection;
      }

      std::pair<LoadedInput, Design> loadWith_(std::optional<DesignTable> table, RunLog& log) const
      {
        ReadOptions reading = request_.readOptions();
        reading.tables = enriched_.input.tables;
        reading.level.rows = RowLevel::Protein;
        const Reader reader = [&](const ReadOptions& options, RunLog& to) { return readInput(options_.input, options, to); };
        LoadedInput input = loadInput(reader, std::move(table), reading, request_.designOptions(), log);
        if (input.measurements.kind.level != RowLevel::Protein)
          throw Error(Fault::IncompatibleData, "It holds the abundances of peptides, and no proteins.");
        if (!input.table) throw Error(Fault::MissingOption, "It names no conditions.");
        Design design = applyDesign(input, reading, request_.designOptions(), log);
        return {std::move(input), std::move(design)};
      }

      /// With -design_proteome; else with the design of the sites, or if that does not fit, with the proteome's own.
      std::pair<LoadedInput, Design> load_()
      {
        if (!options_.design.empty()) return loadWith_(readDesignFile(options_.design, log_, enriched_.input.tables), log_);
        const RunLog before = log_;
        try
        {
          auto shared = loadWith_(enriched_.input.table, log_);
          if (!shared.first.own_table || fitsAsWritten_(shared.first)) return shared;
          return loadWithOwn_(before).value_or(std::move(shared));
        }
        catch (const Error&)
        {
          if (auto own = loadWithOwn_(before)) return std::move(*own);
          throw;
        }
      }

      /// A match by another column, or within longer names, is weaker evidence than the proteome's own design.
      [[nodiscard]] bool fitsAsWritten_(const LoadedInput& input) const
      {
        const DesignTable& table = input.table.value();
        const bool same_column =
            !request_.designOptions().sample_column.empty() || table.sample_column == enriched_.input.table.value().sample_column;
        return same_column && chooseKey(interpretDesign(table), listRuns(input.measurements)).pattern.empty();
      }

      /// Nothing if it has no design that works. Otherwise `log` is continued, in place of what was said of the other design.
      std::optional<std::pair<LoadedInput, Design>> loadWithOwn_(RunLog log)
      {
        try
        {
          log.info("The design of -in does not fit it, so its own is used.");
          auto own = loadWith_(std::nullopt, log);
          log_ = std::move(log);
          return own;
        }
        catch (const Error&)
        {
          return std::nullopt;
        }
      }

      [[nodiscard]] Contrasts translate_(const Design& design) const
      {
        Contrasts contrasts;
        for (const Contrast& contrast : enriched_.contrasts)
          if (const std::optional<Contrast> own = translateContrast(contrast, enriched_.design, design)) contrasts.push_back(*own);
        if (contrasts.empty())
          throw Error(Fault::IncompatibleData, "Its conditions are {}, and those of -in are {}, so no contrast is common to both.",
                      quoteList(design.conditions), quoteList(enriched_.design.conditions));
        return contrasts;
      }

      const ProteomeOptions& options_;
      const EnrichedAnalysis& enriched_;
      Settings settings_;
      Request request_;
      RunLog log_;
      LoadedInput input_;
      Design design_;
      Contrasts contrasts_;
    };

    /// For a tool that has the abilities, and yet refuses the proteome. `refusal` stands if no other tool does better.
    ProteinChanges handOver(const std::string& tool, const Error& refusal, const ProteomeOptions& options, const EnrichedAnalysis& enriched,
                            RunLog& log)
    {
      if (tool == enriched.tool || !findMisfit(readSettings(options.settings), tool).empty()) throw refusal;
      ProteinChanges changes = ProteomeRun(tool, options, enriched).analyse(log);
      log.warn("{} has analysed the proteome, since {} refuses it: {}", tool, enriched.tool, refusal.what());
      return changes;
    }

    /// The tool changes for what it cannot do, for settings that only the stand-in has, or for data that are too few for it; never
    /// for a wrong option.
    ProteinChanges chooseToolAndAnalyse(const ProteomeOptions& options, const EnrichedAnalysis& enriched, RunLog& log)
    {
      if (const std::string misfit = findMisfit(readSettings(options.settings), enriched.tool); !misfit.empty())
        return handOver(findStandIn({}), Error(Fault::BadOption, "{}", misfit), options, enriched, log);
      ProteomeRun run(enriched.tool, options, enriched);
      const std::string stand_in = findStandIn(needsOf(run.question()));
      if (const std::string obstacle = findObstacle(run.question(), run.tool()); !obstacle.empty() && stand_in != enriched.tool)
      {
        ProteinChanges changes = ProteomeRun(stand_in, options, enriched).analyse(log);
        log.info("{} has analysed the proteome, since {}.", stand_in, obstacle);
        return changes;
      }
      try
      {
        return run.analyse(log);
      }
      catch (const Error& refusal)
      {
        if (refusal.fault() != Fault::IncompatibleData) throw;
        return handOver(stand_in, refusal, options, enriched, log);
      }
    }

    ProteinChanges analyseProteome(const ProteomeOptions& options, const EnrichedAnalysis& enriched, RunLog& log)
    {
      try
      {
        return chooseToolAndAnalyse(options, enriched, log);
      }
      catch (const Error& error)
      {
        throw Error(
            error.fault(),
            "-in_proteome {}: {} The proteome takes its design from -design_proteome, and its options as -proteome_options NAME=VALUE.",
            options.input, error.what());
      }
    }

    ProteinChanges reuseStored(const EnrichedAnalysis& enriched, RunLog& log)
    {
      ProteinChanges changes = enriched.input.proteome.value();
      if (!keepsOwnDesign(enriched.input, enriched.design, enriched.design_options))
      {
        log.warn(
            "The design is not the one for which the proteome {} was analysed, so its changes no longer hold. Give -in_proteome again.",
            changes.source);
        changes.contrasts.clear();
        return changes;
      }
      log.info("The proteins' changes are those that {} found in {}, as the input has stored them.", changes.tool, changes.source);
      if (changes.formula != enriched.design.formula())
        log.warn("They were estimated beside the model '{}', and this one is '{}'. Give the same -blocks and -covariates, or -in_proteome "
                 "again.",
                 changes.formula, enriched.design.formula());
      return changes;
    }
  }

  OptionList bindProteomeOptions(ProteomeOptions& proteome)
  {
    return scoped(
        Scope::Question,
        {Option::file("in_proteome", proteome.input, {"consensusXML", "mzTab", "tsv", "csv", "txt", "parquet"},
                      "The unenriched measurement of the same conditions. The change of each site or peptide is then corrected for that of "
                      "its protein."),
         Option::file("design_proteome", proteome.design, {"tsv", "csv", "txt", "xlsx"}, "Its design, if that is not the same.").advanced(),
         Option::of("proteome_options", proteome.settings, "<list>",
                    "Options for the proteome alone, as NAME=VALUE: intensity_column=iBAQ. It shares those of the model and the test "
                    "with -in, and not those for reading.")
             .advanced()});
  }

  std::string findStandIn(std::span<const Ability> needs)
  {
    for (const std::unique_ptr<Method>& method : makeMethods())
      if (hasAll(method->info().abilities, needs)) return method->info().name;
    throw std::logic_error("no tool has every ability that a question can call for");
  }

  std::optional<ProteinChanges> findProteinChanges(const ProteomeOptions& options, const EnrichedAnalysis& enriched, RunLog& log)
  {
    if (options.input.empty() && options != ProteomeOptions())
      throw Error(Fault::BadOption, "-{} has no use without -in_proteome. Give that too, or leave it out.",
                  options.design.empty() ? "proteome_options" : "design_proteome");
    if (options.input.empty()) return enriched.input.proteome ? std::optional(reuseStored(enriched, log)) : std::nullopt;
    if (enriched.input.measurements.kind.level == RowLevel::Protein)
      throw Error(Fault::BadOption,
                  "-in_proteome adjusts sites or peptides, and the rows are proteins. Give -level site or -level peptide.");
    if (!enriched.input.measurements.sites && isSameFile(options.input, enriched.input.measurements.source))
      log.warn("-in_proteome is the input itself, so each peptide is part of its protein's change, and the differences are too small. For "
               "modified peptides, -level site leaves them out of their proteins.");
    return analyseProteome(options, enriched, log);
  }

  void applyProteinChanges(Results& results, ProteinChanges changes, const ProteomeOptions& options, RunLog& log)
  {
    const bool asked = !options.input.empty();
    if (results.level == RowLevel::Protein) return; // the method has warned that it tests proteins
    const std::string example = changes.groups.empty() ? "" : changes.groups.front().substr(0, 100);
    if (adjustForProteins(results, std::move(changes), log) > 0 || !asked) return;
    throw Error(
        Fault::IncompatibleData,
        "No {} could be adjusted for its protein. Their accessions are like '{}' and those of {} like '{}'. If these differ in kind, "
        "give -proteome_options protein_column=NAME; if the test gives no standard errors, use {} with its default test.",
        levelName(results.level), results.proteins.front().accessions.substr(0, 100), options.input, example,
        toolsWith(&Abilities::threshold, results.design.kind));
  }

  void explainProteinChanges(const ProteinChanges& changes, const EnrichedAnalysis& enriched, RunLog& log)
  {
    const Measurements& input = enriched.input.measurements;
    std::set<int> lists;
    for (const InputBlock& block : input.blocks)
      for (const Feature& feature : block.features) lists.insert(feature.parents);
    std::vector<ResultProtein> proteins;
    proteins.reserve(lists.size());
    for (const int list : lists) proteins.push_back({.accessions = std::string(input.catalog.parent_texts[list])});
    const auto found = std::ranges::count_if(matchProteins(proteins, changes.groups), [](int match) { return match >= 0; });
    log.info("The change of each {} is corrected for that of its protein. The proteome has {} of their {} proteins.",
             levelName(input.kind.level), found, proteins.size());
    if (found == 0) log.warn("The proteome has none of the proteins. Check how it spells the accessions.");
    for (const Contrast& contrast : enriched.contrasts)
      if (!changes.contrasts.contains(defineContrast(contrast, enriched.design)))
        log.warn("The proteome gives no changes for '{}'. Give an -in_proteome that has these conditions.", contrast.label);
  }
}
