#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Measurements.h>

#include <map>
#include <unordered_map>

namespace DiffQuant
{
  /// The GN= of a UniProt description; empty if there is none.
  [[nodiscard]] std::string_view geneOfDescription(std::string_view description);

  /// For the log: "60 proteins in 12 channels of 3 plexes".
  [[nodiscard]] std::string describeSize(const Measurements& data);

  [[nodiscard]] inline bool isIntensity(double value)
  {
    return value > 0 && value < infinite;
  }

  /// Unlike 0, such a value is counted as it is left out.
  [[nodiscard]] inline bool isInvalidIntensity(double value)
  {
    return value < 0 || std::isinf(value);
  }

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
    /// Rows with their values: `intensities` has, row after row, one for each column of the block.
    void addRows(int block, std::span<const Feature> features, std::span<const double> intensities);
    /// The row of this feature and tag, new if need be.
    int findRow(int block, const Feature& feature, std::int64_t tag = 0);
    /// For the channels of one peak in a labelled run, which must stay together: the first of the feature's rows that this run has not
    /// been given yet. `run` is any number that stands for it.
    int nextMultiplet(const Feature& feature, int run);

    /// Makes room for the rest of a single block, given the share of the file read, so that its columns are not moved as they grow.
    void expectMore(double share_read);

    /// Zero, negative and non-finite intensities are missing.
    void put(int block, int row, int column, double intensity, Repeats repeats = Repeats::Largest)
    {
      InputColumn& target = data.blocks[block].columns[column];
      if (!isIntensity(intensity)) invalid_ += isInvalidIntensity(intensity) ? 1 : 0;
      else if (target.rows) append_(target, row, intensity, repeats);
      else if (!isMissing(target.values[row])) combine_(target.values[row], intensity, repeats);
      else
      {
        target.values[row] = intensity;
        ++filled_;
      }
    }

    /// Takes the gene from a UniProt description unless one is given. What is already known stays.
    void annotate(int accession, std::string_view gene, std::string_view description);
    /// The input calls this protein a decoy: it will be struck from all features.
    void markDecoy(int accession) { decoys_.push_back(accession); }

    /// How many values have given way to a larger one in their cell. Complete after finish().
    [[nodiscard]] std::int64_t repeatedValues() const { return repeated_; }

    /// Counts one thing left out.
    void skip(std::string_view unit, std::string_view reason, std::string_view protein = {});

    /// Removes and counts features. No value may be put after this.
    void dropFeatures(const std::function<bool(const Feature&)>& unwanted, std::string_view reason);

    /// Hands over what was put, so that it can be put again in another arrangement. The catalog and the account stay.
    [[nodiscard]] std::vector<InputBlock> takeBlocks();

    /// Tells the user what was read and left out. @throws Error if that leaves no feature.
    [[nodiscard]] Measurements finish(RunLog& log);

  private:
    void combine_(double& cell, double intensity, Repeats repeats);
    /// To a sparse column, in any order until finish() sorts it.
    void append_(InputColumn& column, int row, double intensity, Repeats repeats);
    void sort_(InputColumn& column);
    void sortColumns_();
    /// Makes the columns of a large label-free study sparse if most of its cells are empty, as they are with fractions.
    void watchDensity_();

    NameTable block_names_;
    NameTable row_keys_;
    std::vector<int> keyed_rows_;
    std::unordered_map<std::int64_t, int> multiplets_; ///< By first row and run, their number.
    std::vector<int> decoys_;
    std::vector<RunLog::Removal> skipped_;
    int columns_ = 0;
    std::int64_t repeated_ = 0;
    std::int64_t invalid_ = 0;
    std::int64_t filled_ = 0;
    std::int64_t next_look_ = 1 << 20; ///< The number of cells at which watchDensity_ judges again.
    bool sparse_ = false;
    Repeats repeats_ = Repeats::Largest; ///< For the sparse columns.
  };
}
