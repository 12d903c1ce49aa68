#pragma once
// What the columns of a design table mean, in each of its three layouts: sample table, OpenMS design and SDRF.

#include <diffquant/model/DesignTable.h>

#include <span>

namespace DiffQuant
{
  /// One row of a design table. What the table does not say is empty.
  struct DesignEntry
  {
    using Member = std::string DesignEntry::*;

    int row = 0;
    std::string chosen; ///< In DesignTable::sample_column.
    std::string sample; ///< Names the material; in a sample table it may also name the input's column.
    std::string name;   ///< For the sample's column in the results.
    std::string run;
    std::string isobaric_run; ///< `run`, unless each row has its own and it so cannot hold several channels.
    std::string channel;
    std::string fraction;
    std::string injection; ///< OpenMS's fraction group: the fractions that were measured as one.
    std::string technical_replicate;
    std::string replicate; ///< A number within the condition, as in Spectronaut.
    std::string plex;
    std::string subject;
    // What may tell the subject where the table does not name it. See inferSubjects.
    std::string individual;
    std::string second_name;          ///< FragPipe's `sample_name` beside `sample`, or a `sample` whose place the chosen column has taken.
    std::string biological_replicate; ///< A number within the condition.
    std::string
        repeat; ///< The cell for `technical_replicate` as written. In an isobaric design that member numbers the runs of a plex alone.
  };

  struct DesignEntries
  {
    std::vector<DesignEntry> entries;
    bool isobaric = false;
    bool sample_may_name_column = false;
    bool sdrf = false;
    std::vector<std::pair<DesignEntry::Member, int>> columns;

    /// The table's column that the member was read from; -1 if there is none.
    [[nodiscard]] int columnOf(DesignEntry::Member member) const;
  };

  /// Whether these headers are those of a design table.
  [[nodiscard]] bool isDesignHeader(const std::vector<std::string>& columns);

  [[nodiscard]] DesignEntries interpretDesign(const DesignTable& table);

  /// The column that the user means by `name`, in any spelling. @throws Error, which names `option`, if there is none or several.
  [[nodiscard]] int findDesignColumn(const DesignTable& table, const std::string& name, const std::string& option);

  /// The columns that name the conditions: those `wanted`, or else the table's usual ones. Slopes and ratios need none.
  [[nodiscard]] std::vector<int> findConditionColumns(const DesignTable& table, const std::vector<std::string>& wanted);

  /// The table with a second row for each of its rows, of the condition `reference`, and with these two channels. A table that names
  /// channels stays as it is.
  [[nodiscard]] DesignTable withStandardRows(DesignTable table, const std::string& sample, const std::string& standard,
                                             const std::string& reference);

  /// See unifySpellings. The names of runs and samples stay.
  [[nodiscard]] DesignTable withUnifiedSpellings(DesignTable table);

  /// For messages: "design.tsv, lines 3, 4 and 7".
  [[nodiscard]] std::string describeRows(const DesignTable& table, std::span<const int> rows);
  /// For messages: "empty or 'NA'".
  [[nodiscard]] std::string quoteCells(const DesignTable& table, std::span<const int> rows, int column);

  /// Whether `name` is one of the spellings of the subject column.
  [[nodiscard]] bool namesSubject(const std::string& name);
}
