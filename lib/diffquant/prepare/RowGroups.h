#pragma once
// The groups of features that become rows of results, at every -level. A method that prepares its study with prepareStudy or
// prepareSpectra thereby tests peptides and sites as it tests proteins.

#include <diffquant/prepare/Prepare.h>

namespace DiffQuant
{
  /// groupProteins, and for sites a group of each in place of its protein's. Peptides stay with their proteins until
  /// splitIntoPeptides, since the filters in between are the protein's.
  /// @throws Error if the level does not suit the grouping.
  void groupFeatures(Measurements& measurements, const PrepareOptions& options, RunLog& log);
}
