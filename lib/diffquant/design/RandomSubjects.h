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
  /// `unable` names a method that has no random subjects, and is empty for one that has.
  /// @throws Error if they were asked for and cannot be had, or if without them the p-values would be too small.
  void settleSubjects(Design& design, const Contrasts& contrasts, std::string_view unable, RunLog& log);

  /// The model in words: "condition + time + (1 | subject)".
  [[nodiscard]] std::string mixedFormula(const Design& design);
}
