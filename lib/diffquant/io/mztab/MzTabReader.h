#pragma once

#include <diffquant/io/Input.h>
#include <diffquant/io/mztab/MzTabMetadata.h>

namespace DiffQuant
{
  // The optional columns that make our mzTab a complete input.
  inline constexpr std::string_view group_column = "opt_global_protein_group";
  inline constexpr std::string_view features_column = "opt_global_features";
  inline constexpr std::string_view added_column = "opt_global_added_by"; ///< Marks our rows in another program's file.
  inline constexpr std::string_view gene_column = "opt_global_gene";
  inline constexpr std::string_view peptide_column = "opt_global_peptide";
  inline constexpr std::string_view parents_column = "opt_global_proteins";
  inline constexpr std::string_view scores_column = "opt_global_spectrum_scores";
  // These are there only if some row needs them. See Feature.
  inline constexpr std::string_view assigned_column = "opt_global_assigned_proteins";
  inline constexpr std::string_view accessions_column = "opt_global_accessions";
  inline constexpr std::string_view shared_column = "opt_global_called_shared";
  inline constexpr std::string_view fragment_column = "opt_global_fragment";
  inline constexpr std::string_view site_column = "opt_global_site";

  /// Makes an Input of the lines of an mzTab, from the streaming reader or from OpenMS's. Intensities come from the peptide section,
  /// or from the protein section if no peptide has any.
  class MzTabCollector
  {
  public:
    explicit MzTabCollector(const std::string& source);
    ~MzTabCollector();
    MzTabCollector(const MzTabCollector&) = delete;
    MzTabCollector& operator=(const MzTabCollector&) = delete;

    /// Takes cells as MzTabLines gives them.
    void addLine(const std::vector<std::string_view>& cells, std::int64_t line);
    /// The last line had no line break. @throws Error if DiffQuant wrote the file.
    void noteOpenEnd();
    [[nodiscard]] Input finish(RunLog& log);

  private:
    class Sections;
    std::unique_ptr<Sections> sections_;
  };

  [[nodiscard]] Input readMzTab(const std::string& path, RunLog& log);
}
