#pragma once
// Which matched rows of a design are fractions of one sample.

#include <diffquant/design/RunMatching.h>

namespace DiffQuant
{
  struct SampleRows
  {
    Sample sample;         ///< With its name, plex, run, channel and sources, and its subject if the table gives one.
    std::vector<int> rows; ///< Of the design table.
  };

  [[nodiscard]] bool hasFractions(std::span<const MatchedEntry> matches);

  /// A number for the file of each match, in a study with channels.
  [[nodiscard]] std::vector<int> numberFiles(const std::vector<MatchedEntry>& matches, const Measurements& measurements);

  /// OpenMS's mzTab has one column for all injections of a sample. If the design lists several, they become one, with a warning.
  void joinInjectionsOfOneColumn(std::vector<MatchedEntry>& matches, const Measurements& measurements, RunLog& log);

  /// For a labelled input whose design has fractions but does not group them: the files that hold the same subjects in the same channels
  /// and conditions are given one plex.
  void groupLabelledFractions(std::vector<MatchedEntry>& matches, const std::vector<std::string>& conditions);

  /// The samples in order of their first row. `conditions` has the condition of each row of the table.
  /// @throws Error if the table does not tell which fractions belong together, or gives one column to two samples.
  [[nodiscard]] std::vector<SampleRows> formSamples(const std::vector<MatchedEntry>& matches, const DesignTable& table,
                                                    const std::vector<std::string>& conditions, const Measurements& measurements,
                                                    RunLog& log);

  /// Takes out the samples that have one of these `names`, or a file or an isobaric run of that name.
  /// @throws Error if one of those `required` names none.
  void dropSamples(std::vector<SampleRows>& samples, std::span<const std::string> names, std::span<const std::string> required,
                   const DesignEntries& design, const Measurements& measurements, RunLog& log);

  /// Warns if a condition has several fractions and no subject has two. `tested` is empty for the rows that are not.
  void warnOfUnjoinedFractions(std::span<const SampleRows> samples, const DesignTable& table, const DesignEntries& design,
                               std::span<const std::string> tested, RunLog& log);

  /// @throws Error if a sample rests on a column with an InputColumn::defect.
  void refuseDefects(std::span<const SampleRows> samples, const Measurements& measurements);
}
