#pragma once
// Between the assays of an mzTab and the columns of Measurements.

#include <diffquant/io/MeasurementsBuilder.h>
#include <diffquant/io/mztab/MzTabMetadata.h>
#include <diffquant/model/Design.h>

namespace DiffQuant
{
  /// By the assay's number.
  using AssayColumns = std::map<int, ColumnRef>;

  /// Gives the builder a column for each assay. From our own files it also restores what kind of input they were made of.
  [[nodiscard]] AssayColumns readAssays(const MzTabMetadata& metadata, MeasurementsBuilder& builder);

  /// By the number of an ms_run, its place among those of its assay. Empty unless some assay has several.
  [[nodiscard]] std::map<int, int> numberFractions(const MzTabMetadata& metadata);

  /// The design that the study variables of another program's file amount to, if they have names.
  [[nodiscard]] std::optional<DesignTable> designOfStudyVariables(const MzTabMetadata& metadata, const AssayColumns& assays,
                                                                  const Measurements& measurements);

  /// Describes each column as an assay, numbered in order, and each condition as a study variable.
  void writeAssays(const Measurements& measurements, const Design& design, MzTabMetadata& metadata);

  /// For a file without peptides: notes the assays of each sample that is a mean of technical replicates.
  void noteAveragedAssays(const Measurements& measurements, const Design& design, MzTabMetadata& metadata);
}
