#pragma once
// What PrecisionQuant tells its user: the log, the methods paragraph and the tables of the report.

#include <diffquant/methods/precision/Rows.h>

namespace DiffQuant::Precision
{
  [[nodiscard]] Reference detectionCurvePaper();

  /// The prior, and the samples that weigh little.
  void explainFit(const AbundanceData& data, const Rows& rows, RunLog& log);
  /// Says so if the sides of a contrast differ in depth enough to matter. It has the columns of Rows::columns.
  void explainDepth(const ContrastResults& results, RunLog& log);

  [[nodiscard]] Paragraph describeAnalysis(const AbundanceData& data, const Experiment& experiment, const Ingredients& ingredients);

  /// The curves of up to 48 of the tested samples: curve (its number), sample, condition, log2_intensity and chance.
  [[nodiscard]] Table tabulateDetection(const Abundances& abundances, const Design& design);
  /// log2_intensity and sd; empty if the noise is unknown.
  [[nodiscard]] Table tabulateNoise(const Abundances& abundances);
}
