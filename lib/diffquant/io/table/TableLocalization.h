#pragma once

#include <diffquant/io/table/IntensityCells.h>
#include <diffquant/model/ModifiedPeptide.h>

namespace DiffQuant
{
  /// Applies -min_localization to a table of sites, or to one of peptides that is read for its sites. A value without a probability
  /// of its own, as after a match between runs, goes by the best of its site or peptide.
  class TableLocalization
  {
  public:
    /// The arguments must outlive the object.
    TableLocalization(const TableLayout& layout, TableRows& table, MeasurementsBuilder& builder, const LevelOptions& options);

    /// Whether the table has a column for probabilities.
    [[nodiscard]] bool applies() const { return best_ >= 0 || own_ >= 0 || !in_sequence_.empty() || !by_intensity_.empty(); }
    /// Whether the rows so far had any.
    [[nodiscard]] bool hasActed() const { return acted_; }

    /// Blanks and counts those of the current row's values that are poorly localised. False if that has taken the last.
    [[nodiscard]] bool filter(const Feature& feature, IntensityCells& cells, std::string_view proteins);
    /// After the last row: removes what was localised nowhere, and warns of probabilities that the format can have and the table lacks.
    void finish(RunLog& log);

  private:
    void warnOfAbsence_(RunLog& log) const;
    /// Of the columns with a probability for the whole row, that which has one; else -1.
    [[nodiscard]] int columnOfRow_() const;
    /// @throws Error if the cell holds a number that is no probability.
    [[nodiscard]] double probabilityIn_(int column);
    /// From a number, or from a sequence with numbers in it. Missing for a peptide without the modification.
    [[nodiscard]] double probabilityOf_(const Feature& feature, int column);

    const TableLayout& layout_;
    TableRows& table_;
    MeasurementsBuilder& builder_;
    const LevelOptions& options_;
    Modification modification_;
    int best_, own_, own_names_;
    bool acted_ = false;
    std::vector<int> in_sequence_;          ///< The preferred first.
    std::vector<int> by_intensity_;         ///< The column of each intensity's probability, or -1; empty if none has any.
    std::vector<ModifiedPeptide> peptides_; ///< By Feature::peptide.
    std::vector<double> highest_;           ///< By site, or in a table of peptides by peptide.
  };
}
