#pragma once
// What a study's ions show of its noise and of its limits of detection. Fits and curves depend on each other, so they take turns.

#include <diffquant/methods/precision/IonReader.h>
#include <diffquant/methods/precision/IonTable.h>
#include <diffquant/methods/precision/Options.h>

namespace DiffQuant::Precision
{
  struct Calibration
  {
    IonModel model;
    bool knows_noise = false; ///< Not without proteins of several ions.
    bool intensities = true;  ///< Not ratios, whose size says nothing of their noise.
    double lowest = missing;  ///< The range of the intensities, but for the outermost.
    double highest = missing;
  };

  [[nodiscard]] Calibration calibrate(const IonReader& reader, const FeatureIndex& proteins, const Design& design,
                                      const Ingredients& ingredients, bool intensities, const RunLog& log);
}
