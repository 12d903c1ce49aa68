#pragma once
// From modified peptides to sites.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Measurements.h>
#include <diffquant/model/Modification.h>

namespace DiffQuant
{
  /// Gives every feature the site at which its peptide carries the modification, in each of its proteins that has the peptide in
  /// `sequences` (one per accession; empty if unknown). Several positions make one site. Removes and counts the features that lack the
  /// modification, that do not say where it is or say so with less than `least_probability`, that are in none of their proteins, or
  /// twice in one. Returns whether any name gave a probability.
  /// @throws Error if that leaves none.
  bool locateSites(Measurements& measurements, std::span<const std::string> sequences, const Modification& modification,
                   double least_probability, RunLog& log);

  /// For the proteome: the modified peptides of a protein change with their sites, and would hide part of that change.
  void removeModified(Measurements& measurements, const Modification& modification, RunLog& log);
}
