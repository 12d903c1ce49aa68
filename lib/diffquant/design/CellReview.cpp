#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/CellReview.h>
#include <diffquant/design/Placeholders.h>
#include <diffquant/design/Samples.h>
#include <diffquant/design/Spellings.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    /// What a column means, in the words of its warnings.
    struct Meaning
    {
      DesignEntry::Member member;
      const char* plural;
      const char* outcome; ///< For the rows without a value.
      bool hint = false;   ///< It only serves to infer the subjects, and may be of no use.
      bool joins = false;  ///< A placeholder joins rows even if no row has a value.
    };

    constexpr const char* own_subjects =
        "Each such sample counts as a subject of its own, so the p-values are too small if some are repeats";

    class Review
    {
    public:
      Review(const DesignTable& table, const DesignEntries& design, RunLog& log) : table_(table), design_(design), log_(log) {}

      /// Returns whether any of the rows has a value.
      bool check(const Meaning& meaning, const std::set<int>& rows) const // NOLINT(modernize-use-nodiscard)
      {
        const int column = design_.columnOf(meaning.member);
        if (column < 0) return false;
        std::vector<std::string> names;
        std::vector<int> gaps;
        std::vector<int> errors;
        for (const int row : rows)
        {
          const std::string& cell = table_.rows[row][column];
          if (namesNothing(cell)) gaps.push_back(row);
          else names.push_back(cell);
          if (kindOfCell(cell) == CellKind::Error) errors.push_back(row);
        }
        if (!errors.empty() && !meaning.hint)
          throw Error(Fault::IncompatibleData, "{}: the column '{}' holds a spreadsheet's error, {}. Write the value in its place.",
                      describeRows(table_, errors), table_.columns[column], quoteCells(table_, errors, column));
        const bool joined = meaning.joins && std::ranges::any_of(gaps, [&](int row) { return !table_.rows[row][column].empty(); });
        if (!gaps.empty() && (!names.empty() || !errors.empty() || joined)) tellOfGaps_(meaning, gaps, column);
        warnOfNearTwins(names, meaning.plural, log_);
        return !names.empty();
      }

    private:
      /// An SDRF has reserved words for what is not known of a sample's source, so there they are no oversight.
      void tellOfGaps_(const Meaning& meaning, const std::vector<int>& rows, int column) const
      {
        const std::string text = fmt::format("{}: the column '{}' has no value ({}). {}.", describeRows(table_, rows),
                                             table_.columns[column], quoteCells(table_, rows, column), meaning.outcome);
        const auto is_unfilled = [&](int row) { return isUnfilled(table_.rows[row][column]); };
        if (design_.sdrf && meaning.hint && std::ranges::none_of(rows, is_unfilled)) log_.info("{}", text);
        else log_.warn("{} If that is not meant, fill in every row.", text);
      }

      const DesignTable& table_;
      const DesignEntries& design_;
      RunLog& log_;
    };

    /// As far as the first column that names them.
    void reviewSubjectCells(const Review& review, const std::set<int>& rows, bool by_sample, bool fractionated, bool several_files)
    {
      const char* outcome = fractionated ? "Such fractions are joined in the order of their rows, and each sample that they give counts as "
                                           "a subject of its own"
                                         : own_subjects;
      if (review.check({&DesignEntry::subject, "subjects", outcome, false, fractionated && by_sample}, rows)) return;
      if (!by_sample) review.check({&DesignEntry::sample, "samples", outcome, false, fractionated || several_files}, rows);
      review.check({&DesignEntry::individual, "individuals", own_subjects, true}, rows);
      review.check({&DesignEntry::biological_replicate, "biological replicates", own_subjects, true}, rows);
      if (fractionated) review.check({&DesignEntry::replicate, "replicates", outcome, true}, rows);
    }
  }

  void warnOfNearTwins(std::span<const std::string> names, std::string_view what, RunLog& log)
  {
    if (const auto twins = findNearTwins(names))
      log.warn("The {} '{}' and '{}' differ only in {}, and count as two. Spell them alike if they are one.", what, twins->first,
               twins->second, lowerCase(twins->first) == lowerCase(twins->second) ? "case" : "spacing or in how a number is written");
  }

  void reviewCells(const DesignTable& table, const DesignEntries& design, std::span<const MatchedEntry> matches,
                   std::span<const std::string> tested, const Measurements& measurements, RunLog& log)
  {
    std::set<int> rows;
    std::set<int> tested_rows;
    for (const MatchedEntry& match : matches)
    {
      rows.insert(match.entry.row);
      if (!tested[match.entry.row].empty()) tested_rows.insert(match.entry.row);
    }
    const Review review(table, design, log);
    const bool channels = measurements.kind.hasChannels();
    const bool fractionated = hasFractions(matches);
    const bool several_files =
        std::ranges::any_of(matches, [&](const MatchedEntry& match) { return match.column.block != matches.front().column.block; });
    const bool by_sample = matches.front().by_sample;
    if (table.subjects != "independent" || fractionated) reviewSubjectCells(review, tested_rows, by_sample, fractionated, several_files);
    review.check({&DesignEntry::fraction, "fractions", "These runs are taken as not fractionated"}, fractionated ? tested_rows : rows);
    if (channels)
      review.check({&DesignEntry::plex, "plexes", "Rows that are alike in this may count as one plex", false, several_files}, rows);
    if (channels && by_sample) review.check({&DesignEntry::run, "runs", "Rows of a plex that are alike in this count as one run"}, rows);
    if (!channels && !fractionated) return;
    const char* outcome = "Rows that are alike in this may count as one measurement, apart from the others";
    review.check({&DesignEntry::injection, "fraction groups", outcome}, rows);
    review.check({&DesignEntry::technical_replicate, "technical replicates", outcome}, rows);
  }
}
