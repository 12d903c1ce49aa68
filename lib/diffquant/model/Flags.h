#pragma once
// Cautions about a row of results. docs/outputs.md and the tools' pages explain each.

#include <diffquant/model/Contrast.h>

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace DiffQuant
{
  enum class Flag : std::uint8_t
  {
    AbsentInNumerator,
    AbsentInDenominator,
    AppearsAlongSlope,
    DegenerateFit,
    DetectionDiffers,
    FewIonsCompared,
    NoReference,
    NoUniquePeptide,
    NotAdjusted,
    NotReferenceNormalized,
    OneSubjectPerCondition,
    PriorVarianceOnly,
    StrayIons,
    UnexplainedGaps,
    UnlinkedSamples,
    UnusedRuns,
    VanishesAlongSlope,
    ZeroVariance
  };

  using Flags = std::vector<Flag>; ///< In the order in which they were raised.

  /// The spelling in the `flags` column.
  [[nodiscard]] std::string flagName(Flag flag);
  /// The same in sentences, for a row of this contrast among these conditions.
  [[nodiscard]] std::string flagMeaning(Flag flag, const Contrast& contrast, std::span<const std::string> conditions);
  /// The same, to follow "1 protein" or "12 proteins".
  [[nodiscard]] std::string flagPredicate(Flag flag, int rows, const Contrast& contrast, std::span<const std::string> conditions);
  /// With ';' between.
  [[nodiscard]] std::string flagNames(const Flags& flags);
}
