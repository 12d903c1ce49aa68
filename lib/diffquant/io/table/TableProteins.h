#pragma once

#include <diffquant/io/Input.h>
#include <diffquant/io/table/TableLayout.h>
#include <diffquant/io/table/TableRows.h>

namespace DiffQuant
{
  /// Reads every list of proteins that a table's current row has, and gives the proteins their genes and descriptions.
  class TableProteins
  {
  public:
    /// `chosen` is -protein_column. @throws Error if the table lacks that column.
    TableProteins(const TableFormat& format, const TableRows& table, Catalog& catalog, const std::string& chosen);

    /// The column that names the proteins.
    [[nodiscard]] int column() const { return assigned_.column; }

    /// Sets the feature's lists; false if the row names no protein.
    [[nodiscard]] bool read(Feature& feature);

  private:
    /// Long tables repeat a list row after row.
    struct ListColumn
    {
      int column = -1;
      std::string last_text;
      int last_list = -1;
    };

    /// The text that is known of one protein, and the length of the list that it was said of.
    struct Claims
    {
      int gene = std::numeric_limits<int>::max();
      int description = std::numeric_limits<int>::max();
    };

    [[nodiscard]] std::string_view cell_(int column) const;
    /// -1 if the text names no protein.
    int enterList_(std::string_view text);
    int listOf_(ListColumn& cache, std::string_view text);
    int listOf_(ListColumn& cache);
    int readAssigned_();
    int readAllParents_();
    void annotate_(int list);

    const TableRows& table_;
    Catalog& catalog_;
    char separator_;
    std::string listed_;
    ListColumn assigned_;
    ListColumn all_;
    ListColumn accessions_; ///< The format's own column, if the chosen one holds other names.
    ListColumn described_;
    bool describes_each_ = false; ///< The description is of the whole list, not of its first.
    int other_parents_ = -1;
    int gene_;
    int description_;
    std::vector<bool> annotated_; ///< By list.
    std::vector<Claims> claims_;  ///< By accession.
  };
}
