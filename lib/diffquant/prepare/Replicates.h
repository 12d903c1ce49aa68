#pragma once
// Technical replicates, for the methods that take one value per subject and condition.

#include <diffquant/prepare/Prepare.h>

namespace DiffQuant
{
  /// How much more each injection (a column, in log2) was loaded than their average. To be taken out before averaging, or a feature
  /// that one injection lacks would get the loading of the others.
  [[nodiscard]] std::vector<double> relativeLoadings(const Matrix& injections);

  /// Plexes that hold the same subjects become runs of one; otherwise a subject counts in one plex only.
  void joinPlexesOfSubjects(Design& design, RunLog& log);

  /// The sets of samples that averageReplicates would make one each.
  [[nodiscard]] std::vector<std::vector<int>> setsToAverage(Design design);

  /// After joinPlexesOfSubjects, makes one sample of those that repeat each other (Subjects::repeats), averaging log2 values within a
  /// run. Tells the user how subjects were treated.
  void averageReplicates(Study& study, RunLog& log);
}
