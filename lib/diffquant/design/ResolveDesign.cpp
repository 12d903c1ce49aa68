#include <diffquant/base/Error.h>
#include <diffquant/base/Limits.h>
#include <diffquant/base/NameTable.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/CellReview.h>
#include <diffquant/design/InferSubjects.h>
#include <diffquant/design/LabelledRuns.h>
#include <diffquant/design/ModelColumns.h>
#include <diffquant/design/Placeholders.h>
#include <diffquant/design/ResolveDesign.h>
#include <diffquant/design/RunKey.h>
#include <diffquant/design/Samples.h>
#include <diffquant/design/Selection.h>
#include <diffquant/design/Spellings.h>
#include <diffquant/design/Subjects.h>

#include <algorithm>
#include <map>
#include <set>

namespace DiffQuant
{
  namespace
  {
    std::string referenceOf(const DesignTable& table, const DesignOptions& options)
    {
      return table.reference.empty() && options.reference == default_reference ? default_reference : table.reference;
    }

    /// With the choices that hold, and the standards that the input implies.
    DesignTable completeTable(DesignTable table, const Measurements& measurements, const DesignOptions& options)
    {
      rememberChoices(table, options);
      table = withUnifiedSpellings(std::move(table));
      if (measurements.standard.empty()) return table;
      const std::vector<InputColumn>& columns = measurements.blocks.front().columns;
      const auto sample = std::ranges::find_if(columns, [&](const InputColumn& each) { return each.channel != measurements.standard; });
      return sample == columns.end() ? table : withStandardRows(table, sample->channel, measurements.standard, referenceOf(table, options));
    }

    class Resolver
    {
    public:
      Resolver(const DesignTable& table, const Measurements& measurements, const DesignOptions& options, RunLog& log)
          : table_(completeTable(table, measurements, options)), options_(options), log_(log),
            condition_columns_(findConditionColumns(table_, {})), reference_(referenceOf(table_, options)),
            conditions_(conditionOfRows(table_, condition_columns_, reference_)), entries_(interpretDesign(table_)),
            tested_(testedConditions_()), matches_(match_(measurements)),
            samples_(formSamples(matches_, table_, conditions_, measurements, log))
      {
        if (length(samples_) > Limits::samples)
          throw Error(Fault::IncompatibleData, "{} has {} samples, more than the limit of {}.", table.source, samples_.size(),
                      Limits::samples);
        announceUnifiedBlanks(table, table_, log);
        announceSdrfRoles(table_, condition_columns_, log);
        const std::vector<SampleRows> all = samples_;
        dropSamples(samples_, table_.dropped, namesToDrop_(), entries_, measurements, log);
        if (!independent_()) inferred_ = inferSubjects(table_, entries_, tested_, log);
        const ModelColumns model_columns(table_, options, !inferred_.empty(), log);
        design_.incomplete = model_columns.dropIncomplete(samples_, tested_);
        orderConditions_(all);
        refuseDefects(samples_, measurements);
        design_.columns = table_.columns;
        design_.naming_columns = findNamingColumns(table_, condition_columns_);
        design_.kind = measurements.kind;
        design_.kind.values = table_.ratios ? ValueKind::Ratios : ValueKind::Intensities;
        design_.random_subjects = table_.subjects == "random";
        for (const SampleRows& each : samples_) requireOneChannel_(each, measurements);
        for (const SampleRows& each : samples_) addSample_(each);
        completeSubjects(design_);
        checkConditions_(!design_.samples.front().run.empty());
        reviewCells_(measurements);
        if (design_.kind.hasMs1Labels()) settleLabelledRuns(design_, log);
        model_columns.addTo(design_, samples_);
        if (independent_()) warnOfDeniedVisits_();
      }

      [[nodiscard]] const Design& design() const { return design_; }

    private:
      [[nodiscard]] bool independent_() const { return table_.subjects == "independent"; }

      [[nodiscard]] std::vector<MatchedEntry> match_(const Measurements& measurements) const
      {
        std::vector<MatchedEntry> matches = matchRuns(table_, measurements, log_);
        std::vector<bool> serves;
        serves.reserve(conditions_.size());
        for (const std::string& condition : conditions_) serves.push_back(condition == reference_ || condition == empty_channel);
        applySelection(matches, table_, serves, measurements, log_);
        if (!measurements.kind.hasChannels()) joinInjectionsOfOneColumn(matches, measurements, log_);
        if (!measurements.kind.hasMs1Labels()) return matches;
        const auto unused =
            std::erase_if(matches, [&](const MatchedEntry& match) { return conditions_[match.entry.row] == empty_channel; });
        log_.removed(static_cast<std::int64_t>(unused), "channels", "their condition is 'Empty'");
        if (matches.empty())
          throw Error(Fault::IncompatibleData, "{} calls every channel 'Empty'. Give the samples their conditions.", table_.source);
        groupLabelledFractions(matches, conditions_);
        return matches;
      }

      /// Empty for the rows that are not to be tested. A row without a condition is to be, until it is refused or left out.
      [[nodiscard]] std::vector<std::string> testedConditions_() const
      {
        std::vector<std::string> tested(conditions_.size());
        const std::vector<bool> selected = findSelectedRows(table_);
        for (int row = 0; row < length(tested); ++row)
          if (const std::string& condition = conditions_[row]; selected[row] && condition != reference_ && condition != empty_channel)
            tested[row] = condition.empty() ? "(empty)" : condition;
        return tested;
      }

      /// One list of faulty samples serves for every selection of a study.
      [[nodiscard]] std::vector<std::string> namesToDrop_() const
      {
        std::vector<std::string> names = options_.drop_samples;
        const std::vector<bool> selected = findSelectedRows(table_);
        for (const DesignEntry& entry : entries_.entries)
          for (const std::string& name :
               {entry.name, entry.run, runStem(entry.name), runStem(entry.run), runStem(entry.run) + '_' + entry.channel})
            if (!selected[entry.row]) std::erase(names, name);
        return names;
      }

      /// Of the samples that remain.
      void reviewCells_(const Measurements& measurements) const
      {
        std::set<int> rows;
        for (const SampleRows& each : samples_) rows.insert(each.rows.begin(), each.rows.end());
        std::vector<MatchedEntry> matches = matches_;
        std::erase_if(matches, [&](const MatchedEntry& match) { return !rows.contains(match.entry.row); });
        reviewCells(table_, entries_, matches, tested_, measurements, log_);
        std::erase_if(rows, [&](int row) { return tested_[row].empty(); });
        reviewConditionCells(table_, std::vector(rows.begin(), rows.end()), findNamingColumns(table_, condition_columns_), log_);
        warnOfUnjoinedFractions(samples_, table_, entries_, tested_, log_);
      }

      void requireOneChannel_(const SampleRows& each, const Measurements& measurements) const
      {
        const int first = each.rows.front();
        for (const int row : each.rows)
        {
          const bool differ = entries_.entries[row].channel != entries_.entries[first].channel && conditions_[row] != conditions_[first];
          if (differ && !measurements.kind.hasChannels())
            throw Error(Fault::IncompatibleData,
                        "{} and {} give one run two channels, but no channels were found in {}. Export it with the column of labels, or "
                        "with the labels in the sequences; labelled.md in the manual lists their spellings.",
                        table_.place(first), table_.place(row), measurements.source);
        }
      }

      /// Those of the tested samples that remain, in the order that they had among `all`: leaving out a sample turns no contrast around.
      void orderConditions_(const std::vector<SampleRows>& all)
      {
        std::set<std::string> remaining;
        for (const SampleRows& each : samples_) remaining.insert(tested_[each.rows.front()]);
        remaining.erase("");
        const std::vector<bool> selected = findSelectedRows(table_);
        std::set<int> rows;
        for (const SampleRows& each : all) rows.insert(each.rows.front());
        for (int row = 0; row < length(conditions_); ++row)
          if ((rows.contains(row) || !selected[row]) && remaining.contains(conditions_[row]))
            findOrAdd(design_.conditions, conditions_[row]);
      }

      void addSample_(const SampleRows& each)
      {
        requireSame(table_, each, "the condition", [&](int row) { return conditions_[row]; });
        requireSame(table_, each, "the subject", [&](int row) { return entries_.entries[row].subject; });
        const int row = each.rows.front();
        Sample& sample = design_.samples.emplace_back(each.sample);
        sample.cells = table_.rows[row];
        if (!inferred_.empty() && !inferred_[row].empty()) sample.subject = inferred_[row];
        if (independent_() || namesNothing(sample.subject)) sample.subject.clear();
        if (conditions_[row] == reference_) sample.role = Sample::Role::Reference;
        else if (conditions_[row] == empty_channel) sample.role = Sample::Role::Empty;
        else sample.condition = findOrAdd(design_.conditions, conditions_[row]);
      }

      /// And not only implied by an SDRF's roles.
      [[nodiscard]] bool isWritten_(const std::string& condition) const
      {
        return std::ranges::any_of(table_.rows, [&](const auto& row) { return findName(pick(row, condition_columns_), condition) >= 0; });
      }

      void checkConditions_(bool in_channels) const
      {
        if (const auto twins = findCaseTwins(design_.conditions))
          throw Error(Fault::IncompatibleData,
                      "{}: the conditions '{}' and '{}' differ only in case. Spell them alike if they are one condition, or give them "
                      "clearly different names.",
                      table_.place(findName(conditions_, twins->second)), twins->first, twins->second);
        for (const std::string& condition : design_.conditions)
          if (in_channels && (lowerCase(condition) == lowerCase(reference_) || lowerCase(condition) == "empty"))
            log_.warn("'{}' is tested as a condition. Reference channels must be spelt '{}' (see -reference), unused ones 'Empty'.",
                      condition, reference_);
        const bool has_reference = std::ranges::count(design_.samples, Sample::Role::Reference, &Sample::role) > 0;
        if (!has_reference && options_.reference != default_reference && !options_.reference.empty())
          throw Error(Fault::BadOption, "-reference names the condition '{}', which no sample has. The conditions are {}.", reference_,
                      quoteList(design_.conditions));
        if (!in_channels && std::ranges::count(design_.samples, Sample::Role::Empty, &Sample::role) > 0 && isWritten_(empty_channel))
          log_.warn("Samples of the condition 'Empty' are taken for blanks and are not tested. Rename it if it is a real group.");
        if (independent_() && options_.subjects != SubjectRule::Independent)
          log_.info("Every sample is its own subject, as in the analysis that wrote the input; -subjects auto undoes that.");
        if (!table_.slopes.empty() && options_.slopes.empty())
          log_.info("The slope of {} is tested{}, as in the analysis that wrote the input; -slopes \"\" undoes that.",
                    quoteList(table_.slopes), table_.slopes_by_condition ? " in each condition" : "");
        if (!table_.selection.empty() && options_.select.empty())
          log_.info("The selection is that of the analysis that wrote the input. If that file has peptides, -select \"\" undoes it; with "
                    "proteins alone it has no values for the other samples.");
        if (has_reference && !in_channels && reference_ == default_reference && isWritten_(reference_))
          log_.warn("Samples of the condition '{}' are taken for pooled references and are not tested. Rename it if it is a real group.",
                    reference_);
      }

      /// -subjects independent is for repeats that are none. Those that differ in a block or a slope look like visits.
      void warnOfDeniedVisits_() const
      {
        if (design_.blocks.empty() && design_.slopes == 0) return;
        Design as_named = design_;
        for (int s = 0; s < length(samples_); ++s)
          if (const std::string& subject = entries_.entries[samples_[s].rows.front()].subject; !namesNothing(subject))
            as_named.samples[s].subject = subject;
        completeSubjects(as_named);
        as_named.random_subjects = true;
        as_named.covariates.resize(as_named.slopes);
        if (Subjects(as_named).hasVisits())
          log_.warn("The design gives subjects several samples of one condition, and -subjects independent counts each as a replicate. If "
                    "they are of one individual, the p-values are too small: give -subjects random.");
      }

      const DesignTable table_; ///< With the choices that hold: the stored ones, and the options over them.
      const DesignOptions& options_;
      RunLog& log_;
      std::vector<int> condition_columns_;
      std::string reference_;
      std::vector<std::string> conditions_;
      DesignEntries entries_;
      std::vector<std::string> tested_; ///< See testedConditions_.
      std::vector<MatchedEntry> matches_;
      std::vector<SampleRows> samples_;
      std::vector<std::string> inferred_; ///< Subjects, by row.
      Design design_;
    };
  }

  void fitToInput(DesignTable& table, const Measurements& measurements, const DesignOptions& options, RunLog& log)
  {
    if (options.sample_column.empty()) findSampleColumn(table, measurements, log);
    else table.sample_column = options.sample_column;
  }

  Design resolveDesign(const DesignTable& table, const Measurements& measurements, const DesignOptions& options, RunLog& log)
  {
    return Resolver(table, measurements, options, log).design();
  }

  void rememberChoices(DesignTable& table, const DesignOptions& options)
  {
    if (!options.sample_column.empty()) table.sample_column = options.sample_column;
    if (options.select.empty() && options.select_named) table.selection.clear();
    addToSelection(table, options.select);
    if (!options.condition.empty()) table.condition_columns = options.condition;
    if (options.reference != default_reference) table.reference = options.reference;
    else if (options.reference_named) table.reference.clear();
    if (!options.slopes.empty() || options.slopes_named)
      std::tie(table.slopes, table.slopes_by_condition) = std::pair(options.slopes, false);
    table.slopes_by_condition = table.slopes_by_condition || options.slopes_by_condition;
    table.ratios = table.ratios || options.ratios;
    if (options.subjects != SubjectRule::Auto) table.subjects = options.subjects == SubjectRule::Random ? "random" : "independent";
    else if (options.subjects_named) table.subjects.clear();
    for (const std::string& name : options.drop_samples) findOrAdd(table.dropped, name);
  }

  bool isSameStudy(const Design& a, const Design& b, bool compare_subjects)
  {
    const auto outline = [&](const Design& design) {
      std::map<std::pair<int, int>, const Sample*> columns;
      for (const Sample& sample : design.samples)
        for (const ColumnRef& source : sample.sources) columns[{source.block, source.column}] = &sample;
      NameTable plexes;
      NameTable subjects;
      std::vector<std::tuple<std::pair<int, int>, Sample::Role, std::string, int, int, bool>> described;
      described.reserve(columns.size());
      for (const auto& [column, sample] : columns)
        described.emplace_back(column, sample->role, sample->isTested() ? design.conditions[sample->condition] : "",
                               plexes.intern(sample->plex), compare_subjects && sample->isTested() ? subjects.intern(sample->subject) : 0,
                               sample->swapped);
      return described;
    };
    return a.kind.values == b.kind.values && outline(a) == outline(b);
  }

  std::string describeDesign(const Design& design)
  {
    std::vector<std::string> parts;
    parts.reserve(design.conditions.size());
    for (int c = 0; c < length(design.conditions); ++c)
      parts.push_back(fmt::format("{} ({})", design.conditions[c], design.samplesOf(c).size()));
    std::string text =
        fmt::format("{} samples in {}: {}", design.testedSamples().size(), countedNoun(parts.size(), "condition"), join(parts, ", "));
    if (const auto count = std::ranges::count(design.samples, Sample::Role::Reference, &Sample::role))
      text += fmt::format("; {} references", count);
    if (const auto count = std::ranges::count(design.samples, Sample::Role::Empty, &Sample::role)) text += fmt::format("; {} empty", count);
    if (design.kind.holdsRatios())
      text += fmt::format("; the values are ratios, {} of the samples swapped", std::ranges::count(design.samples, true, &Sample::swapped));
    return text;
  }
}
