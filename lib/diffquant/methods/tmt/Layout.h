#pragma once
// The design as the models see it, and the choice of model.

#include <diffquant/design/Subjects.h>
#include <diffquant/stats/MixedEquations.h>

#include <array>

namespace DiffQuant::Tmt
{
  /// The random intercepts.
  enum class Term
  {
    Mixture,
    TechRep, ///< Technical replicate within mixture.
    Run,
    Subject,
    SubjectGroup ///< One subject in one condition. MSstatsTMT has no such term.
  };

  inline constexpr std::array all_terms{Term::Mixture, Term::TechRep, Term::Run, Term::Subject, Term::SubjectGroup};
  using Terms = std::vector<Term>;

  /// MSstatsTMT's name of the term.
  [[nodiscard]] std::string termName(Term term);
  /// "Group", then each term after a '+'.
  [[nodiscard]] std::string modelName(const Terms& terms);

  /// What the choice of model depends on.
  struct DesignFacts
  {
    bool mixtures = false;    ///< More than one mixture.
    bool replicates = false;  ///< Some mixture has more than one run.
    bool one_subject = false; ///< No condition has two subjects.
    bool repeated = false;    ///< Some subject is in two conditions.
    bool relabelled = false;  ///< Some subject of a condition is in two channels of a run, or in two mixtures.
  };

  class Layout
  {
  public:
    /// Keeps a reference to `design`.
    explicit Layout(const Design& design);

    /// Adds Term::SubjectGroup also where the technical replicates of repeated measures are runs of whole mixtures.
    void separateSubjectGroups() { subject_groups_ = true; }

    [[nodiscard]] const Design& design() const { return design_; }
    [[nodiscard]] const Subjects& subjects() const { return subjects_; }
    [[nodiscard]] const MixedModelData& fixedModel() const { return fixed_model_; }
    /// One per sample, from 0.
    [[nodiscard]] const std::vector<int>& categories(Term term) const { return categories_[static_cast<int>(term)]; }
    [[nodiscard]] int categoryCount(Term term, std::span<const int> samples) const;
    /// The conditions in byte order of their names.
    [[nodiscard]] const std::vector<int>& sortedConditions() const { return sorted_conditions_; }

    /// `samples` are tested ones, here and below.
    [[nodiscard]] DesignFacts facts(std::span<const int> samples) const;
    /// Whether each category of `inner` lies within one category of `outer`.
    [[nodiscard]] bool isNested(Term inner, Term outer, std::span<const int> samples) const;

    /// The random terms for a protein with values in `samples` (Huang et al. 2020, Mol Cell Proteomics 19:1706),
    /// less those that a block already fits as fixed effects. None means least squares.
    [[nodiscard]] Terms chooseTerms(std::span<const int> samples) const;
    /// The degrees of freedom that the biological replicates have, for our own models of repeats; infinite for the published ones.
    /// Satterthwaite's would count the repeats whenever the biological variance happens to be estimated as zero.
    [[nodiscard]] double mostDf(const Terms& terms, std::span<const int> samples) const;
    /// The same for a slope: those of the subjects, or of their visits if it varies within subjects.
    [[nodiscard]] double mostDfOfSlope(int slope, std::span<const int> samples) const;

  private:
    const Design& design_;
    Subjects subjects_;
    MixedModelData fixed_model_; ///< Without a response.
    std::array<std::vector<int>, all_terms.size()> categories_;
    std::vector<int> sorted_conditions_;
    std::vector<int> in_run_; ///< The number of each sample's combination of subject, condition and run.
    bool subject_groups_ = false;
  };
}
