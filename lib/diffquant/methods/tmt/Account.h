#pragma once
// What the analysis tells its user: messages, the paragraph for a manuscript, flags and diagnostic tables.

#include <diffquant/methods/tmt/ChannelNormalization.h>
#include <diffquant/methods/tmt/Tmt.h>

namespace DiffQuant::Tmt
{
  /// What became of all proteins.
  struct Fits
  {
    std::vector<ReferenceOutcome> references;
    std::vector<ProteinModel> models;
    bool study_has_replicates = false; ///< Some condition has two subjects.
    Moderation moderation;

    /// The cautions that hold for all of a protein's rows.
    [[nodiscard]] std::vector<std::string> flags(int protein) const;
  };

  /// Whether reference normalisation is asked for, and two runs have a reference channel.
  [[nodiscard]] bool linksRuns(const Layout& layout, const Options& options);

  /// Says how the design was understood, and warns of what looks like a mistake.
  void explainDesign(const Layout& layout, const Options& options, RunLog& log);
  /// Counts the proteins per model and per caution.
  void explainFits(const Fits& fits, const Options& options, RunLog& log);

  [[nodiscard]] std::string describeMethod(const Layout& layout, const Options& options);

  /// Adds the tables "models", "unused_summaries" and "prior".
  void addDiagnostics(const Fits& fits, Results& results);
}
