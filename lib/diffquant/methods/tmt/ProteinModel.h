#pragma once
// The model of one protein, and its tests.

#include <diffquant/methods/tmt/Layout.h>
#include <diffquant/model/Results.h>
#include <diffquant/stats/Reml.h>
#include <diffquant/stats/VariancePrior.h>

namespace DiffQuant::Tmt
{

  struct ProteinModel
  {
    int values = 0;
    bool fitted = false; ///< Not with fewer than two conditions, nor when no contrast has the values that it needs.
    RemlFit::Status status = RemlFit::Status::Converged;
    Terms terms;
    std::array<double, all_terms.size()> variances{missing, missing, missing, missing, missing}; ///< By Term.
    Variance residual;                     ///< Its df are those of the F test of all conditions.
    double deviance = missing;             ///< Of a mixed model.
    bool degenerate = false;               ///< See RemlFit::isDegenerate.
    bool one_subject = false;              ///< No condition has values of two subjects.
    std::vector<LinearEstimate> contrasts; ///< Missing where the values cannot give one.

    [[nodiscard]] double variance(Term term) const { return variances[static_cast<int>(term)]; }
    /// Whether a random term has next to no variance.
    [[nodiscard]] bool isSingular() const;
  };

  /// `abundances` has one value per sample, in at least two conditions unless the design has a slope.
  [[nodiscard]] ProteinModel fitProtein(std::span<const double> abundances, const Layout& layout, const Contrasts& contrasts);

  /// For repeated measures with technical runs: whether, over many proteins, a subject's samples agree better from run to run than
  /// the published model expects. Its residual would then be technical noise alone, and the runs would count as replicates.
  [[nodiscard]] bool needsSubjectGroups(const Matrix& abundances, const Layout& layout);

  /// The record of a protein that is not fitted, from its number of values in each condition.
  [[nodiscard]] ProteinModel leaveUnfitted(std::span<const double> measured);

  /// What the tests take from all proteins.
  struct Moderation
  {
    Variance prior;      ///< With df 0 if the tests are not moderated.
    double total_df = 0; ///< No test has more.
  };

  /// Degenerate fits, whose residual variance can be arbitrary, do not shape the prior.
  [[nodiscard]] Moderation poolModels(std::span<const ProteinModel> models, bool moderated);

  /// The t test of a fitted model. Moderation rescales the whole covariance by the posterior over the protein's own residual variance, and
  /// adds the prior's df; it leaves degenerate fits alone.
  [[nodiscard]] TestResult testContrast(const ProteinModel& model, int contrast, const Moderation& moderation);
}
