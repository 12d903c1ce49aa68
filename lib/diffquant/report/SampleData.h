#pragma once
// The page's data on the samples. Each function names its type in share/report/types.d.ts.

#include <diffquant/report/Features.h>
#include <diffquant/report/Json.h>
#include <diffquant/review/SampleSpace.h>

namespace DiffQuant::Report
{
  /// `SampleData[]`
  [[nodiscard]] Json listSamples(const Results& results, const FeatureView& features, const Contamination& contamination);

  /// `Layout`: what the design means for the plot of one protein.
  [[nodiscard]] Json describeLayout(const Design& design);

  /// `Quality`. `corrected` is from correctAbundances, if the design has anything to correct for.
  [[nodiscard]] Json describeQuality(const Results& results, const SampleSpace& space, const std::optional<Matrix>& corrected);
}
