#pragma once
// When subjects get a random intercept. Their samples are alike, so a comparison between subjects must not count them as replicates,
// while one within subjects is the sharper for it.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>

namespace DiffQuant
{
  /// The random intercepts of a design with Design::random_subjects: the subject; and the subject within a condition, if subjects
  /// both recur in conditions and have several visits in one. A factor that a block fits already is left out.
  [[nodiscard]] std::vector<Factor> randomFactors(const Design& design);

  /// Decides Design::random_subjects and tells the user. A block of subjects that stands in the way of a contrast becomes random.
  /// `possible` is false for a method that has no random subjects, and which needForRandomSubjects has shown to do without.
  /// @throws Error if they were asked for and the design cannot have them.
  void settleSubjects(Design& design, const Contrasts& contrasts, bool possible, RunLog& log);

  /// Why a method without random subjects will not do: they were asked for, or its p-values would be too small. Empty if it will.
  [[nodiscard]] std::string needForRandomSubjects(Design design, const Contrasts& contrasts);

  /// The model in words: "condition + time + (1 | subject)".
  [[nodiscard]] std::string mixedFormula(const Design& design);
}
