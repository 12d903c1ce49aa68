#include <diffquant/base/Error.h>
#include <diffquant/base/Limits.h>
#include <diffquant/base/NameTable.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/InferSubjects.h>
#include <diffquant/design/LabelledRuns.h>
#include <diffquant/design/ModelColumns.h>
#include <diffquant/design/ResolveDesign.h>
#include <diffquant/design/Samples.h>
#include <diffquant/design/Subjects.h>

#include <algorithm>
#include <map>
#include <set>

namespace DiffQuant
{
  namespace
  {
    constexpr std::string_view empty_channel = "Empty";

    bool isSlopeColumn(const DesignTable& table, int column)
    {
      return std::ranges::any_of(table.slopes, [&](const std::string& name) { return findDesignColumn(table, name, "-slopes") == column; });
    }

    std::string referenceOf(const DesignTable& table, const DesignOptions& options)
    {
      return table.reference.empty() && options.reference == default_reference ? default_reference : table.reference;
    }

    /// With the choices that hold, and the standards that the input implies.
    DesignTable completeTable(DesignTable table, const Measurements& measurements, const DesignOptions& options)
    {
      rememberChoices(table, options);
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
            samples_(formSamples(match_(measurements), table_, conditions_, measurements, log))
      {
        if (length(samples_) > Limits::samples)
          throw Error(Fault::IncompatibleData, "{} has {} samples, more than the limit of {}.", table.source, samples_.size(),
                      Limits::samples);
        const std::vector<SampleRows> all = samples_;
        dropSamples(samples_, table_.dropped, options.drop_samples, entries_, measurements, log);
        if (!independent_()) inferred_ = inferSubjects(table_, entries_, testedConditions_(), log);
        const ModelColumns model_columns(table_, options, !inferred_.empty(), log);
        design_.incomplete = model_columns.dropIncomplete(samples_, testedConditions_());
        orderConditions_(all);
        refuseDefects(samples_, measurements);
        design_.columns = table_.columns;
        design_.kind = measurements.kind;
        design_.kind.values = table_.ratios ? ValueKind::Ratios : ValueKind::Intensities;
        design_.random_subjects = table_.subjects == "random";
        for (const SampleRows& each : samples_) requireOneChannel_(each, measurements);
        for (const SampleRows& each : samples_) addSample_(each);
        warnOfCaseTwins_(&Sample::subject, "subjects");
        warnOfCaseTwins_(&Sample::plex, "plexes");
        completeSubjects(design_);
        checkConditions_(!design_.samples.front().run.empty());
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

      [[nodiscard]] std::vector<std::string> testedConditions_() const
      {
        std::vector<std::string> tested = conditions_;
        std::ranges::replace_if(
            tested, [&](const std::string& condition) { return condition == reference_ || condition == empty_channel; }, "");
        return tested;
      }

      void warnOfCaseTwins_(std::string Sample::*member, std::string_view what) const
      {
        std::vector<std::string> names;
        for (const int s : design_.testedSamples()) names.push_back(design_.samples[s].*member);
        if (const auto twins = findCaseTwins(names))
          log_.warn("The {} '{}' and '{}' differ only in case, and count as two. Spell them alike if they are one.", what, twins->first,
                    twins->second);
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

      /// Those of the tested samples that remain, in the order that they had among `all`: dropping a sample turns no contrast around.
      void orderConditions_(const std::vector<SampleRows>& all)
      {
        const std::vector<std::string> tested = testedConditions_();
        std::set<std::string> remaining;
        for (const SampleRows& each : samples_) remaining.insert(tested[each.rows.front()]);
        for (const SampleRows& each : all)
          if (const std::string& condition = tested[each.rows.front()]; !condition.empty() && remaining.contains(condition))
            findOrAdd(design_.conditions, condition);
      }

      void addSample_(const SampleRows& each)
      {
        requireSame(table_, each, "the condition", [&](int row) { return conditions_[row]; });
        requireSame(table_, each, "the subject", [&](int row) { return entries_.entries[row].subject; });
        const int row = each.rows.front();
        Sample& sample = design_.samples.emplace_back(each.sample);
        sample.cells = table_.rows[row];
        if (!inferred_.empty() && !inferred_[row].empty()) sample.subject = inferred_[row];
        if (independent_() || saysNothing(sample.subject)) sample.subject.clear();
        if (conditions_[row] == reference_) sample.role = Sample::Role::Reference;
        else if (conditions_[row] == empty_channel) sample.role = Sample::Role::Empty;
        else sample.condition = findOrAdd(design_.conditions, conditions_[row]);
        for (const int column : condition_columns_)
          if (sample.condition >= 0 && sample.cells[column].empty() && !isSlopeColumn(table_, column))
            throw Error(Fault::IncompatibleData, "{}: the cell in column '{}' is empty. Give the sample a condition, or delete its row.",
                        table_.place(row), table_.columns[column]);
      }

      void checkConditions_(bool in_channels) const
      {
        if (const auto twins = findCaseTwins(design_.conditions))
          throw Error(Fault::IncompatibleData,
                      "{}: the conditions '{}' and '{}' differ only in case. Spell them alike if they are one condition, or give them "
                      "clearly different names.",
                      table_.place(findName(conditions_, twins->second)), twins->first, twins->second);
        for (const std::string& condition : design_.conditions)
        {
          if (in_channels && (lowerCase(condition) == lowerCase(reference_) || lowerCase(condition) == "empty"))
            log_.warn("'{}' is tested as a condition. Reference channels must be spelt '{}' (see -reference), unused ones 'Empty'.",
                      condition, reference_);
          if (saysNothing(condition))
            log_.warn("'{}' is tested as a condition. Delete its rows from the design to leave them out.", condition);
        }
        const bool has_reference = std::ranges::count(design_.samples, Sample::Role::Reference, &Sample::role) > 0;
        if (!has_reference && options_.reference != default_reference && !options_.reference.empty())
          throw Error(Fault::BadOption, "-reference names the condition '{}', which no sample has. The conditions are {}.", reference_,
                      quoteList(design_.conditions));
        if (!in_channels && std::ranges::count(design_.samples, Sample::Role::Empty, &Sample::role) > 0)
          log_.warn("Samples of the condition 'Empty' are taken for blanks and are not tested. Rename it if it is a real group.");
        if (independent_() && options_.subjects != SubjectRule::Independent)
          log_.info("Every sample is its own subject, as in the analysis that wrote the input; -subjects auto undoes that.");
        if (!table_.slopes.empty() && options_.slopes.empty())
          log_.info("The slope of {} is tested, as in the analysis that wrote the input; -slopes \"\" undoes that.",
                    quoteList(table_.slopes));
        if (has_reference && !in_channels && reference_ == default_reference)
          log_.warn("Samples of the condition '{}' are taken for pooled references and are not tested. Rename it if it is a real group.",
                    reference_);
      }

      /// -subjects independent is for repeats that are none. Those that differ in a block or a slope look like visits.
      void warnOfDeniedVisits_() const
      {
        if (design_.blocks.empty() && design_.slopes == 0) return;
        Design as_named = design_;
        for (int s = 0; s < length(samples_); ++s) as_named.samples[s].subject = entries_.entries[samples_[s].rows.front()].subject;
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
      std::vector<SampleRows> samples_;
      std::vector<std::string> inferred_; ///< Subjects, by row.
      Design design_;
    };
  }

  std::vector<std::string> conditionOfRows(const DesignTable& table, const std::vector<int>& columns, const std::string& reference)
  {
    std::vector<std::string> conditions;
    std::map<std::string, std::vector<std::string>> meanings;
    std::vector<int> naming = columns;
    std::erase_if(naming, [&](int column) { return isSlopeColumn(table, column); });
    for (const std::vector<std::string>& row : table.rows)
    {
      const std::vector<std::string> cells = pick(row, columns);
      const std::vector<std::string> parts = naming.empty() ? std::vector<std::string>{"all"} : pick(row, naming);
      if (const auto known = meanings.try_emplace(join(parts, "."), parts).first; known->second != parts)
        throw Error(Fault::IncompatibleData, "{}: {} and {} both give the condition '{}'. Rename a value so that it has no '.'.",
                    table.place(length(conditions)), quoteList(known->second), quoteList(parts), known->first);
      if (findName(cells, reference) >= 0) conditions.push_back(reference);
      else conditions.push_back(findName(cells, empty_channel) >= 0 ? std::string(empty_channel) : join(parts, "."));
    }
    return conditions;
  }

  Design resolveDesign(const DesignTable& table, const Measurements& measurements, const DesignOptions& options, RunLog& log)
  {
    return Resolver(table, measurements, options, log).design();
  }

  void rememberChoices(DesignTable& table, const DesignOptions& options)
  {
    if (!options.condition.empty()) table.condition_columns = options.condition;
    if (options.reference != default_reference) table.reference = options.reference;
    else if (options.reference_named) table.reference.clear();
    if (!options.slopes.empty() || options.slopes_named) table.slopes = options.slopes;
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
    std::string text = fmt::format("{} samples in {} condition{}: {}", design.testedSamples().size(), parts.size(),
                                   parts.size() == 1 ? "" : "s", join(parts, ", "));
    if (const auto count = std::ranges::count(design.samples, Sample::Role::Reference, &Sample::role))
      text += fmt::format("; {} references", count);
    if (const auto count = std::ranges::count(design.samples, Sample::Role::Empty, &Sample::role)) text += fmt::format("; {} empty", count);
    if (design.kind.holdsRatios())
      text += fmt::format("; the values are ratios, {} of the samples swapped", std::ranges::count(design.samples, true, &Sample::swapped));
    return text;
  }
}
