#include <diffquant/base/Regex.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/DesignEntries.h>
#include <diffquant/design/ResolveDesign.h>
#include <diffquant/design/RunNames.h>
#include <diffquant/design/Spellings.h>
#include <diffquant/design/Template.h>

#include <algorithm>
#include <map>
#include <set>

namespace DiffQuant
{
  namespace
  {
    using Names = std::vector<std::string>;
    constexpr const char* marks = " _.-";

    /// Takes off the words that all names start with, and those that all end in.
    void removeCommonWords(Names& names)
    {
      const auto all = [&](const auto& holds) { return std::ranges::all_of(names, holds); };
      for (std::size_t mark = 0; (mark = names.front().find_first_of(marks)) != std::string::npos;)
      {
        const std::string word = names.front().substr(0, mark + 1);
        if (!all([&](const std::string& name) { return name.starts_with(word); })) break;
        for (std::string& name : names) name.erase(0, word.size());
      }
      for (std::size_t mark = 0; (mark = names.front().find_last_of(marks)) != std::string::npos;)
      {
        const std::string word = names.front().substr(mark);
        if (!all([&](const std::string& name) { return name.ends_with(word); })) break;
        for (std::string& name : names) name.erase(name.size() - word.size());
      }
    }

    /// Dates, and words such as batch2 or mouse3, say how a sample was made and not what it is.
    bool mayBeCondition(const std::string& group)
    {
      static const Regex date(R"(\d{6}|\d{4}[-_.]\d\d[-_.]\d\d)");
      static const Regex bookkeeping(
          R"((^|[ _.-])(sample|run|batch|plate|set|plex|slot|mouse|rat|animal|subject|donor|rep|bio|br)[ _.-]?\d+($|[ _.-]))",
          Regex::Case::Ignored);
      return group.find_first_not_of("0123456789 _.-") != std::string::npos && !date.isIn(group) && !bookkeeping.isIn(group);
    }

    /// At least two groups have several members, each with a number of its own, and few names are left over.
    bool areReplicates(const std::map<std::string, std::multiset<int>>& groups, std::size_t names)
    {
      std::size_t replicated = 0;
      std::size_t in_groups = 0;
      for (const auto& [group, numbers] : groups)
      {
        if (!mayBeCondition(group) || std::ranges::adjacent_find(numbers) != numbers.end()) return false;
        if (*numbers.rbegin() > static_cast<int>(2 * names)) return false; // the instrument's running number
        replicated += numbers.size() > 1 ? 1 : 0;
        in_groups += numbers.size() > 1 ? numbers.size() : 0;
      }
      return replicated > 1 && 4 * in_groups >= 3 * names;
    }

    void fillInGuesses(DesignTable& table, RunLog& log)
    {
      Names names;
      for (const Names& row : table.rows) names.push_back(row.front());
      const Names conditions = guessConditions(names);
      if (conditions.empty()) return;
      Names distinct;
      for (int row = 0; row < length(names); ++row) findOrAdd(distinct, table.rows[row][1] = conditions[row]);
      std::erase(distinct, "");
      log.warn("The conditions {} were guessed from the names of the samples. Check every row. If the numbers count injections or "
               "fractions of one sample, and not biological replicates, fill in 'subject' too.",
               quoteList(distinct, 20));
    }

    /// A design file cannot store -condition and -reference, so their outcome is written into the column `condition`.
    DesignTable withStoredConditions(DesignTable table)
    {
      if (table.condition_columns.empty() && table.reference.empty()) return table;
      table = withUnifiedSpellings(std::move(table));
      const std::string reference = table.reference.empty() ? default_reference : table.reference;
      std::vector<std::string> conditions = conditionOfRows(table, findConditionColumns(table, {}), reference);
      std::ranges::replace(conditions, reference, std::string(default_reference));
      const auto column = std::ranges::find(table.columns, "condition", headerKey) - table.columns.begin();
      if (column == length(table.columns)) table.columns.emplace_back("condition");
      for (int row = 0; row < length(table.rows); ++row)
      {
        table.rows[row].resize(table.columns.size());
        table.rows[row][column] = conditions[row];
      }
      return table;
    }

    /// Nor can it store -sample_column. Its cells go under a header that is read without the option.
    DesignTable withStoredSampleColumn(DesignTable table)
    {
      const DesignEntries design = interpretDesign(table);
      const int chosen = design.columnOf(&DesignEntry::chosen);
      const bool fit = design.sample_may_name_column && chosen >= 0 && chosen == design.columnOf(&DesignEntry::sample);
      if (!fit || std::ranges::count(table.columns, "sample", headerKey) > 0) return table;
      table.columns.emplace_back("sample");
      for (Names& row : table.rows) row.push_back(std::string(row[chosen]));
      table.sample_column.clear();
      return table;
    }
  }

  std::vector<std::string> guessConditions(std::span<const std::string> names)
  {
    static const Regex numbered(R"((.*?)(?:[ _.-](?:replicate|biorep|rep|br|r|n)[ _.-]?|[ _.-]|replicate|rep)?(\d{1,3}))",
                                Regex::Case::Ignored);
    static const Regex well(R"((.*[ _.-])?[A-H](0\d|1[0-2]))");
    static const Regex other_count( // wt_day1 and wt_F1 are no replicates of 'wt_day' and 'wt_F'
        R"([ _.-]([a-z]|fr|frac|fraction|inj|injection|tr|tech|techrep|run|day|week|time|dose|set|batch|plex)$)", Regex::Case::Ignored);
    Names stems;
    for (const std::string& name : names) stems.push_back(foldBlanks(rawFileStem(name)));
    if (stems.empty() || std::ranges::any_of(stems, [](const std::string& stem) { return stem.size() > 255; })) return {};
    removeCommonWords(stems);
    if (std::ranges::all_of(stems, [](const std::string& stem) { return well.matchWhole(stem).has_value(); })) return {};
    Names conditions;
    std::map<std::string, std::multiset<int>> groups;
    for (const std::string& stem : stems)
    {
      const Regex::Groups parts = numbered.matchWhole(stem).value_or(Regex::Groups(3));
      conditions.emplace_back(parts[1]);
      if (parts[1].size() + parts[2].size() == stem.size() && other_count.isIn(parts[1])) return {};
      if (!conditions.back().empty()) groups[conditions.back()].insert(std::stoi(std::string(parts[2])));
    }
    return areReplicates(groups, names.size()) && !findNearTwins(conditions) ? conditions : Names();
  }

  DesignTable makeDesignTemplate(const Measurements& measurements, const std::optional<DesignTable>& own, RunLog& log)
  {
    if (own) return withStoredSampleColumn(withStoredConditions(*own));
    const InputColumn& first = measurements.blocks.front().columns.front();
    const bool channels = !first.channel.empty();
    DesignTable table;
    table.columns = channels ? std::vector<std::string>{"run", "channel", "condition", "subject", "plex", "fraction"}
                             : std::vector<std::string>{"sample", "condition", "subject", "fraction"};
    if (!first.fraction_group.empty()) table.columns.emplace_back("fraction_group");
    for (const InputBlock& block : measurements.blocks)
      for (const InputColumn& column : block.columns)
      {
        const bool mostly_numbers = 4 * (column.written.count + column.written.zeros) > length(block.features);
        if (!column.defect.empty() && !mostly_numbers) continue;
        if (!column.defect.empty()) log.warn("The template lists '{}', but a design cannot use it yet. {}", column.name, column.defect);
        if (channels) table.rows.push_back({column.name, column.channel, "", column.sample, "", column.fraction, column.fraction_group});
        else table.rows.push_back({column.name, "", column.sample, column.fraction, column.fraction_group});
        table.rows.back().resize(table.columns.size());
      }
    if (!channels) fillInGuesses(table, log);
    return table;
  }
}
