#include <diffquant/base/Ascii.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/InferSubjects.h>
#include <diffquant/design/Placeholders.h>
#include <diffquant/design/RunNames.h>
#include <diffquant/stats/Matrix.h>

#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <set>

namespace DiffQuant
{
  namespace
  {
    using Names = std::vector<std::string>;                ///< One per row.
    using Replicate = std::pair<std::string, std::string>; ///< Subject and condition.

    bool isKnown(const std::string& cell)
    {
      return !namesNothing(cell) && lowerCase(cell) != "pooled";
    }

    /// ctrl_1 for ctrl_1_2, ctrl_1.tech2 and ctrl_1r2, if the repeat is 2. Empty if the name does not end in that.
    std::string withoutRepeat(const std::string& name, const std::string& repeat)
    {
      std::string stem = runStem(name);
      if (repeat.empty() || stem.size() <= repeat.size() || !stem.ends_with(repeat)) return "";
      stem.resize(stem.size() - repeat.size());
      if (stem.ends_with('0') && stem.size() > 1 && !isDigit(stem[stem.size() - 2])) stem.pop_back();
      return isWholeNumber(repeat) && isDigit(stem.back()) ? "" : stem;
    }

    class Inference
    {
    public:
      Inference(const DesignEntries& design, const Names& conditions)
          : design_(design), conditions_(conditions),
            rows_(indicesWhere(length(conditions), [&](int row) { return !conditions[row].empty(); }))
      {
        as_named_ = nameRows_([](const DesignEntry& entry) {
          return !namesNothing(entry.subject) ? entry.subject : !namesNothing(entry.sample) || entry.run.empty() ? entry.sample : entry.run;
        });
        // Where it numbers the runs of a plex, a channel is known to be the same in all of them.
        const bool numbers_samples =
            !design.isobaric || any_([](const DesignEntry& entry) { return entry.repeat != entry.technical_replicate; });
        for (const int row : rows_)
          if (const std::string& repeat = entry_(row).repeat;
              numbers_samples && isKnown(repeat) && (first_repeat_.empty() || naturalLess(repeat, first_repeat_)))
            first_repeat_ = repeat;
      }

      [[nodiscard]] bool namesSubjects() const
      {
        return any_([](const DesignEntry& entry) { return !namesNothing(entry.subject); });
      }
      [[nodiscard]] const Names& asNamed() const { return as_named_; }

      /// One individual may give several cultures, which are then the subjects. And one name for all tells nothing.
      [[nodiscard]] Names byIndividual() const
      {
        const Names names =
            nameRows_([&](const DesignEntry& entry) { return isKnown(entry.individual) ? entry.individual : as_named_[entry.row]; });
        std::set<std::string> individuals;
        std::map<Replicate, std::string> cultures;
        for (const int row : rows_)
        {
          if (!isKnown(entry_(row).individual)) continue;
          individuals.insert(names[row]);
          const std::string& culture = entry_(row).biological_replicate;
          if (cultures.try_emplace({names[row], conditions_[row]}, culture).first->second != culture) return {};
        }
        return individuals.size() > 1 && countSubjects_(names) < countSubjects_(as_named_) ? names : Names();
      }

      /// SDRF files often say 1 for every sample, so there the repeats must be numbered too.
      [[nodiscard]] Names byBiologicalReplicate() const
      {
        const Names names = nameRows_([&](const DesignEntry& entry) {
          return isKnown(entry.biological_replicate) ? conditions_[entry.row] + ' ' + entry.biological_replicate : as_named_[entry.row];
        });
        const bool believable = (!design_.sdrf && first_repeat_.empty()) || numbersItsRepeats_(names);
        return believable && countReplicates_(names) < countReplicates_(as_named_) ? names : Names();
      }

      /// FragPipe writes 1 for every replicate if the user has given none, so the numbers must vary.
      [[nodiscard]] Names bySecondName() const
      {
        const Names names =
            nameRows_([&](const DesignEntry& entry) { return isKnown(entry.second_name) ? entry.second_name : as_named_[entry.row]; });
        std::map<std::string, std::pair<std::string, std::string>> replicates;
        std::set<std::string> numbers;
        for (const int row : rows_)
        {
          const std::pair replicate(conditions_[row], entry_(row).replicate);
          if (!isKnown(replicate.second) || replicates.try_emplace(names[row], replicate).first->second != replicate) return {};
          numbers.insert(replicate.second);
        }
        return numbers.size() > 1 && countReplicates_(names) < countReplicates_(as_named_) ? names : Names();
      }

      /// The rows that have the second name of an earlier one in their condition, and are another subject.
      [[nodiscard]] std::vector<int> namesakes(const Names& subjects) const
      {
        std::map<Replicate, std::string> firsts;
        std::vector<int> found;
        for (const int row : rows_)
          if (const std::string& name = entry_(row).second_name;
              isKnown(name) && firsts.try_emplace({name, conditions_[row]}, subjects[row]).first->second != subjects[row])
            found.push_back(row);
        return found;
      }

      [[nodiscard]] Names byNameEnding() const
      {
        return ifItExplainsRepeats_(nameRows_([&](const DesignEntry& entry) {
          const std::string stem = withoutRepeat(entry.sample.empty() ? entry.run : entry.sample, entry.repeat);
          return stem.empty() ? as_named_[entry.row] : stem;
        }));
      }

      [[nodiscard]] Names byCondition() const { return ifItExplainsRepeats_(conditions_); }

      /// The rows of a later technical replicate whose subject has no other in that condition.
      [[nodiscard]] std::vector<int> orphans(const Names& subjects) const
      {
        std::map<Replicate, std::set<std::string>> repeats;
        for (const int row : rows_) repeats[{subjects[row], conditions_[row]}].insert(entry_(row).repeat);
        std::vector<int> found = first_repeat_.empty() ? std::vector<int>() : rows_;
        std::erase_if(found, [&](int row) {
          const std::string& repeat = entry_(row).repeat;
          return !isKnown(repeat) || repeat == first_repeat_ || repeats[{subjects[row], conditions_[row]}].size() > 1;
        });
        return found;
      }

    private:
      [[nodiscard]] const DesignEntry& entry_(int row) const { return design_.entries[row]; }

      [[nodiscard]] bool any_(const std::function<bool(const DesignEntry&)>& holds) const
      {
        return std::ranges::any_of(rows_, [&](int row) { return holds(entry_(row)); });
      }

      [[nodiscard]] Names nameRows_(const std::function<std::string(const DesignEntry&)>& name) const
      {
        Names names(conditions_.size());
        for (const int row : rows_) names[row] = name(entry_(row));
        return names;
      }

      [[nodiscard]] static std::size_t countSubjects_(const Names& subjects) { return std::set(subjects.begin(), subjects.end()).size(); }

      [[nodiscard]] std::size_t countReplicates_(const Names& subjects) const
      {
        std::set<Replicate> replicates;
        for (const int row : rows_) replicates.emplace(subjects[row], conditions_[row]);
        return replicates.size();
      }

      /// Whether no subject has the same fraction of the same repeat under two names.
      [[nodiscard]] bool numbersItsRepeats_(const Names& subjects) const
      {
        std::map<Names, std::string> owners;
        return !any_([&](const DesignEntry& entry) {
          const Names measurement{subjects[entry.row], conditions_[entry.row], entry.repeat, entry.fraction};
          return owners.try_emplace(measurement, as_named_[entry.row]).first->second != as_named_[entry.row];
        });
      }

      [[nodiscard]] Names ifItExplainsRepeats_(const Names& subjects) const
      {
        return orphans(subjects).size() < orphans(as_named_).size() && numbersItsRepeats_(subjects) ? subjects : Names();
      }

      const DesignEntries& design_;
      const Names& conditions_;
      std::vector<int> rows_; ///< The tested ones.
      Names as_named_;
      std::string first_repeat_; ///< Empty if the table does not number the repeats of samples.
    };

    Names chooseSubjects(const Inference& inference, RunLog& log)
    {
      const std::array<std::pair<Names (Inference::*)() const, const char*>, 5> ways{
          {{&Inference::byIndividual, "its column that names the individual, such as the patient"},
           {&Inference::byBiologicalReplicate, "the column for the biological replicate, within each condition"},
           {&Inference::bySecondName, "the samples' names and the column 'replicate', which several runs share"},
           {&Inference::byNameEnding, "the samples' names, less the number of their technical replicate"},
           {&Inference::byCondition, "the conditions, each of which has technical replicates only"}}};
      for (const auto& [way, source] : ways)
        if (Names subjects = (inference.*way)(); !subjects.empty())
        {
          log.info("The design has no column 'subject'; the subjects are taken from {}.", source);
          return subjects;
        }
      return {};
    }
  }

  std::vector<std::string> inferSubjects(const DesignTable& table, const DesignEntries& design, const std::vector<std::string>& conditions,
                                         RunLog& log)
  {
    const Inference inference(design, conditions);
    Names subjects = inference.namesSubjects() ? Names() : chooseSubjects(inference, log);
    const std::vector<int> orphans = inference.orphans(subjects.empty() ? inference.asNamed() : subjects);
    if (!orphans.empty())
      log.warn("{} is technical replicate {} of a subject that has no other, and so counts as a biological replicate ({} such rows). Give "
               "the repeats of one sample the same name in a column 'subject'; if they are independent, give -subjects independent.",
               table.place(orphans.front()), design.entries[orphans.front()].repeat, orphans.size());
    if (const std::vector<int> rows = inference.namesakes(inference.asNamed());
        !rows.empty() && subjects.empty() && !inference.namesSubjects())
      log.warn("{}: the column '{}' repeats within a condition, as '{}' does, yet each run counts as a biological replicate. If they are "
               "injections of one sample, give them the same name in a column 'subject'; if not, give -subjects independent.",
               describeRows(table, rows), table.columns[design.columnOf(&DesignEntry::second_name)],
               design.entries[rows.front()].second_name);
    return subjects;
  }
}
