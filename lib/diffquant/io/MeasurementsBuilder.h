#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Measurements.h>

#include <array>
#include <map>

namespace DiffQuant
{
  /// What to make of two intensities of one feature in one run.
  enum class Repeats
  {
    Largest,
    Sum
  };

  /// Collects Measurements in whatever order a file gives them, with the account of what a reader left out.
  class MeasurementsBuilder
  {
  public:
    Measurements data;

    /// The block of this name, new if need be.
    int blockNamed(std::string_view name);
    int addColumn(int block, InputColumn column);
    /// A row without values.
    int addRow(int block, const Feature& feature);
    /// The row of this peptide, charge, parents and tag, new if need be.
    int findRow(int block, const Feature& feature, std::int64_t tag = 0);

    /// Makes room for the rest of a single block, given the share of the file read, so that its columns are not moved as they grow.
    void expectMore(double share_read);

    /// Zero, negative and non-finite intensities are missing.
    void put(int block, int row, int column, double intensity, Repeats repeats = Repeats::Largest)
    {
      double& cell = data.blocks[block].columns[column].values[row];
      if (isMissing(cell) && intensity > 0 && intensity < infinite) cell = intensity;
      else putUnusual_(cell, intensity, repeats);
    }

    /// Takes the gene from a UniProt description unless one is given. What is already known stays.
    void annotate(int accession, std::string_view gene, std::string_view description);
    /// The input calls this protein a decoy: it will be struck from all features.
    void markDecoy(int accession) { decoys_.push_back(accession); }

    /// Counts one thing left out.
    void skip(std::string_view unit, std::string_view reason);

    /// Tells the user what was read and left out. @throws Error if that leaves no feature.
    [[nodiscard]] Measurements finish(RunLog& log);

  private:
    void putUnusual_(double& cell, double intensity, Repeats repeats);

    NameTable block_names_;
    NameTable row_keys_;
    std::vector<int> keyed_rows_;
    std::array<int, 6> last_key_{-1}; ///< Long tables ask for the same row many times running.
    int last_row_ = 0;
    std::vector<int> decoys_;
    std::vector<RunLog::Removal> skipped_;
    int columns_ = 0;
    std::int64_t repeated_ = 0;
    std::int64_t invalid_ = 0;
  };
}
