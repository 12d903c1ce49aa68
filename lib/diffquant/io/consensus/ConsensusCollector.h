#pragma once
// What a consensus map means to DiffQuant, for the streaming reader and for OpenMS's alike.

#include <diffquant/io/MeasurementsBuilder.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/Labels.h>

namespace DiffQuant
{
  /// A run, or one channel of a run.
  struct ConsensusColumn
  {
    std::int64_t id = 0;
    std::string file;
    std::string label;
    std::string channel_name;
    int channel_id = -1; ///< From 0.
    // Of the design that ProteomicsLFQ or a linker was given:
    std::string fraction;
    std::string fraction_group;
    std::string sample;
  };

  struct PeptideMatch
  {
    std::string sequence;
    int charge = 0;
    double score = missing;
    bool decoy = false;
    std::vector<int> accessions;
  };

  struct ConsensusRow
  {
    int charge = 0;
    std::vector<std::pair<std::int64_t, double>> intensities; ///< By ConsensusColumn::id.
    std::vector<PeptideMatch> best_matches;                   ///< One per identification.
  };

  /// The proteins of one identification run, and the indistinguishable groups that inference made of them.
  struct IdentificationRun
  {
    std::vector<int> accessions;
    std::vector<std::vector<int>> groups;
  };

  /// The best of an identification's matches; the first among equals.
  [[nodiscard]] PeptideMatch bestMatch(std::vector<PeptideMatch>& matches, bool higher_is_better);

  class ConsensusCollector
  {
  public:
    explicit ConsensusCollector(const std::string& source);

    int addProtein(std::string_view accession, std::string_view description = {}, bool decoy = false);
    void addRun(IdentificationRun run);
    void setColumns(const std::vector<ConsensusColumn>& columns);
    [[nodiscard]] bool hasColumn(std::int64_t id) const { return places_.contains(id); }
    void addRow(const ConsensusRow& row);
    [[nodiscard]] Measurements finish(RunLog& log);

  private:
    void addColumn_(const ConsensusColumn& each, const std::string& name, int position);
    [[nodiscard]] std::string peptideOf_(const PeptideMatch& match) const;

    MeasurementsBuilder builder_;
    std::map<std::int64_t, ColumnRef> places_;
    std::vector<IdentificationRun> inferences_;
    Dimethyl dimethyl_ = Dimethyl::IsLabel;
  };

  /// Makes the groups of an inference the stated ones. Its proteins outside any group stand alone.
  void stateGroups(Measurements& measurements, const IdentificationRun& inference);
}
