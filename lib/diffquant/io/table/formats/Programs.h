#pragma once
// The formats of each program's tables, in the order in which they are tried.

#include <diffquant/io/table/TableFormats.h>

#include <utility>

namespace DiffQuant
{
  /// Why a row is left out, in the same words for every program.
  namespace Reason
  {
    inline constexpr std::string_view decoy = "decoys";
    inline constexpr std::string_view contaminant = "contaminants";
    inline constexpr std::string_view uncertain = "q-value above -max_qvalue";
    inline constexpr std::string_view uncertain_protein = "protein q-value above -max_qvalue";
    inline constexpr std::string_view by_site = "only identified by a modification site";
    inline constexpr std::string_view further_protein = "the same site in a further protein of its group";
  }

  /// For DIA-NN and Spectronaut, in which a few repeats mean nothing.
  inline constexpr RepeatWarning hidden_channels{0.2, "If these are the channels of a labelled study, read precursors, with the column "
                                                      "that tells them apart: DIA-NN's 'Channel' or Spectronaut's 'FG.LabeledSequence'."};

  [[nodiscard]] inline Header wordsForYes()
  {
    return {"+", "1", "1.0", "1,0", "true", "wahr"};
  }

  // The filters that most programs need.
  [[nodiscard]] inline RowFilter ifMarked(Header column, std::string_view reason)
  {
    return {std::move(column), RowFilter::Rule::Is, wordsForYes(), reason};
  }

  [[nodiscard]] inline RowFilter byQValue(Header column, std::string_view reason = Reason::uncertain)
  {
    return {std::move(column), RowFilter::Rule::AboveCutoff, {}, reason};
  }

  [[nodiscard]] inline RowFilter sharedIf(Header column, RowFilter::Rule rule, Header words)
  {
    return {std::move(column), rule, std::move(words), "", RowFilter::Effect::CallShared};
  }

  [[nodiscard]] std::vector<TableFormat> msstatsFormats();
  [[nodiscard]] std::vector<TableFormat> maxQuantFormats();
  [[nodiscard]] std::vector<TableFormat> diaNnFormats();
  [[nodiscard]] std::vector<TableFormat> fragPipeFormats();
  [[nodiscard]] std::vector<TableFormat> biognosysFormats();
  [[nodiscard]] std::vector<TableFormat> discovererFormats();
  [[nodiscard]] std::vector<TableFormat> proteinQuantifierFormats();
  [[nodiscard]] std::vector<TableFormat> qpxFormats();
  [[nodiscard]] std::vector<TableFormat> peaksFormats();
  [[nodiscard]] std::vector<TableFormat> alphaDiaFormats();
  [[nodiscard]] std::vector<TableFormat> flashLfqFormats();
  [[nodiscard]] std::vector<TableFormat> skylineFormats();
  /// Those that would otherwise pass for a plain table.
  [[nodiscard]] std::vector<TableFormat> otherFormats();
  [[nodiscard]] std::vector<TableFormat> plainFormats();
}
