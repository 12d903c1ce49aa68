#pragma once
// -in_proteome: the second analysis, of the unenriched samples, whose changes are taken from those of the sites.

#include <diffquant/methods/Method.h>
#include <diffquant/run/Loading.h>

namespace DiffQuant
{
  struct ProteomeOptions
  {
    std::string input;
    std::string design;                ///< Empty for that of the sites.
    std::vector<std::string> settings; ///< NAME=VALUE.

    friend bool operator==(const ProteomeOptions&, const ProteomeOptions&) = default;
  };

  [[nodiscard]] OptionList bindProteomeOptions(ProteomeOptions& proteome);

  /// The analysis of the sites or peptides, which that of the proteome follows.
  struct EnrichedAnalysis
  {
    std::string tool;
    OptionList options; ///< Bound anew, so that their defaults are the values in force.
    const LoadedInput& input;
    const Design& design;
    const DesignOptions& design_options;
    const Contrasts& contrasts;
  };

  /// The tool that analyses a proteome with these needs if the user's tool cannot: the first of makeMethods() that has them all.
  [[nodiscard]] std::string findStandIn(std::span<const Ability> needs);

  /// Analyses -in_proteome for the same contrasts, with the same tool or its stand-in, and with the options whose Option::Scope reaches
  /// it. Without -in_proteome, gives what our mzTab has stored, if anything.
  /// @throws Error if the proteome cannot be analysed, or the rows are proteins themselves.
  [[nodiscard]] std::optional<ProteinChanges> findProteinChanges(const ProteomeOptions& options, const EnrichedAnalysis& enriched,
                                                                 RunLog& log);

  /// adjustForProteins. @throws Error if -in_proteome was given and serves for no row.
  void applyProteinChanges(Results& results, ProteinChanges changes, const ProteomeOptions& options, RunLog& log);

  /// For DiffQuantDesign: what would be subtracted, and how many of the input's proteins the proteome has.
  void explainProteinChanges(const ProteinChanges& changes, const EnrichedAnalysis& enriched, RunLog& log);
}
