#pragma once
// The formats of each program's tables, in the order in which they are tried.

#include <diffquant/io/table/TableFormats.h>

namespace DiffQuant
{
  /// Why a row is left out, in the same words for every program.
  namespace Reason
  {
    inline constexpr std::string_view decoy = "decoys";
    inline constexpr std::string_view contaminant = "contaminants";
    inline constexpr std::string_view uncertain = "q-value above -max_qvalue";
    inline constexpr std::string_view uncertain_protein = "protein q-value above -max_qvalue";
    inline constexpr std::string_view further_protein = "the same site in a further protein of its group";
  }

  [[nodiscard]] std::vector<TableFormat> msstatsFormats();
  [[nodiscard]] std::vector<TableFormat> maxQuantFormats();
  [[nodiscard]] std::vector<TableFormat> diaNnFormats();
  [[nodiscard]] std::vector<TableFormat> fragPipeFormats();
  [[nodiscard]] std::vector<TableFormat> biognosysFormats();
  [[nodiscard]] std::vector<TableFormat> discovererFormats();
  [[nodiscard]] std::vector<TableFormat> proteinQuantifierFormats();
  [[nodiscard]] std::vector<TableFormat> qpxFormats();
  /// Those that would otherwise pass for a plain table.
  [[nodiscard]] std::vector<TableFormat> otherFormats();
  [[nodiscard]] std::vector<TableFormat> plainFormats();
}
