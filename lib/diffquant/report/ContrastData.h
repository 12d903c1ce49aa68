#pragma once
// The page's data on the contrasts. Each function names its type in share/report/types.d.ts.

#include <diffquant/report/Json.h>
#include <diffquant/review/SampleSpace.h>
#include <diffquant/testing/FragileCalls.h>

namespace DiffQuant::Report
{
  /// `ContrastSummary`
  [[nodiscard]] Json summariseContrast(const Design& design, const ContrastResults& contrast, double fdr);

  /// `Tests`, of the contrast with this number.
  [[nodiscard]] Json describeTests(const Results& results, int number, const SampleSpace& space, const NormalizationEffect& normalization,
                                   double fdr);

  /// `Clusters`, or null if there are none. `abundances` are proteins by the tested samples.
  [[nodiscard]] Json describeClusters(const Results& results, const Matrix& abundances, double fdr);

  /// Whether one side of the contrast has values and the other none, or the test rests on a condition without any.
  [[nodiscard]] bool isOneSided(const Contrast& contrast, const TestResult& test);
}
