#pragma once
// The one answer to "which samples repeat what". A subject is the individual or culture that a sample came from.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>

namespace DiffQuant
{
  /// Gives a subject to each sample that has none. A label-free sample is then its own. A channel of a plex holds the same material
  /// in each of its runs, so those samples share one. Subjects that merely repeat the samples' names count as none.
  void completeSubjects(Design& design);

  /// Wherever a function takes `samples`, these are tested ones: those of the study, or those in which a protein has a value.
  class Subjects
  {
  public:
    /// Keeps a reference to `design`.
    explicit Subjects(const Design& design);

    /// The number, from 0, of each sample's subject.
    [[nodiscard]] const std::vector<int>& ofSamples() const { return subjects_; }

    /// Whether some condition has two subjects.
    [[nodiscard]] bool hasBiologicalReplicates(std::span<const int> samples) const;
    /// Whether some subject is in two conditions.
    [[nodiscard]] bool hasRepeatedMeasures(std::span<const int> samples) const;
    /// The distinct combinations of subject and condition: the n of a paper.
    [[nodiscard]] int countReplicates(std::span<const int> samples) const;

    [[nodiscard]] bool isInSeveralConditions(int sample) const { return recurs_[subjects_[sample]]; }
    /// The subjects for which that holds.
    [[nodiscard]] int countRecurring() const;
    /// Whether the block has the subjects as its categories, under whatever name.
    [[nodiscard]] bool areCategoriesOf(const Factor& block) const;
    /// Whether that holds of a block of the design, or each labelled run holds one subject.
    [[nodiscard]] bool arePaired() const;
    /// Whether the subjects of every condition are called 1, 2, 3 and so on, and so may be different individuals.
    [[nodiscard]] bool areNumberedPerCondition() const;
    /// The number, from 0, of each sample's combination of subject and condition.
    [[nodiscard]] const std::vector<int>& replicatesOfSamples() const { return replicates_; }
    /// The same for its visit: samples that share one are technical replicates. They have the same subject, condition and value of
    /// every slope; where subjects are random, also of every block and covariate.
    [[nodiscard]] const std::vector<int>& visitsOfSamples() const { return visits_; }
    /// Whether some subject has several visits in one condition.
    [[nodiscard]] bool hasVisits() const;

    /// The sets of samples that share visit and plex, in order of their first. Samples that are not tested stay alone.
    [[nodiscard]] std::vector<std::vector<int>> repeats() const;

  private:
    const Design& design_;
    std::vector<int> tested_;
    std::vector<int> subjects_;
    std::vector<int> conditions_;
    std::vector<int> replicates_;
    std::vector<int> visits_;
    std::vector<bool> recurs_; ///< By subject.
  };

  /// Warns if repeats of one subject have to serve as replicates, which holds in every method.
  void warnOfTechnicalVariationAlone(const Design& design, RunLog& log);

  /// Unless subjects are random: says whether subjects are paired, and warns where their samples count as independent.
  void reviewSubjects(const Design& design, RunLog& log);
}
