#pragma once
// What the runs of a study with MS1 labels are to its analysis. The channels of a run share all that happens to it, so samples are
// compared within runs: with each other if a run holds several, else each with its standard. docs/labelled.md has the rest.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/Experiment.h>

namespace DiffQuant
{
  /// @throws Error if the samples are alone in their runs and only some have a standard.
  [[nodiscard]] Labelling labellingOf(const Design& design);

  /// Makes each run a plex if tested samples share runs; otherwise there are no plexes. Tells the user which it is.
  /// Follows completeSubjects, which needs the plexes as the table gave them.
  void settleLabelledRuns(Design& design, RunLog& log);

  /// For the methods paragraph; empty for Labelling::None.
  [[nodiscard]] std::string describeLabelling(Labelling labelling);
}
