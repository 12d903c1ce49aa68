#pragma once
// What kind of study this is. A reader fills in what the file shows, and resolveDesign adds what the user has said.

#include <diffquant/model/RowLevel.h>

namespace DiffQuant
{
  enum class ValueKind
  {
    Intensities,
    Ratios ///< As the user gave them (-ratios), so that a log2 value of 0 means no change.
  };

  /// How the samples of one run are told apart.
  enum class LabelKind
  {
    None,
    /// One block has a column per run and channel, in any order; the columns of a run share their name, and peptides are named without
    /// the label. An ion may have several rows: see prepare/Multiplets.h.
    Ms1,
    Isobaric
  };

  /// What a row of the input is.
  enum class FeatureKind
  {
    Ions,    ///< Peptides, their ions or their spectra.
    Proteins ///< Already summarised. In our mzTab without peptides, these are whatever StudyKind::level says.
  };

  /// What becomes of the MS1 labels of a study.
  enum class Labelling
  {
    None,
    OneChannel, ///< One channel of each run is used, like a label-free sample.
    Ratios,     ///< Likewise, after each value was divided by its standard's (prepare/Standards.h).
    Channels    ///< Tested samples share runs, and each run has a RunMatrix.
  };

  struct StudyKind
  {
    ValueKind values = ValueKind::Intensities;
    LabelKind labels = LabelKind::None;
    FeatureKind features = FeatureKind::Ions;
    RowLevel level = RowLevel::Protein;    ///< What a row of results is. A method treats each as it treats a protein.
    Labelling labelling = Labelling::None; ///< Known in an Experiment only, since the checks of the input may set standards aside.
    bool normalised = false;               ///< The values are protein abundances that DiffQuant has normalised.

    [[nodiscard]] bool holdsRatios() const { return values == ValueKind::Ratios; }
    [[nodiscard]] bool holdsProteins() const { return features == FeatureKind::Proteins; }
    [[nodiscard]] bool isIsobaric() const { return labels == LabelKind::Isobaric; }
    [[nodiscard]] bool hasMs1Labels() const { return labels == LabelKind::Ms1; }
    [[nodiscard]] bool hasChannels() const { return labels != LabelKind::None; }

    /// Whether a value tells how strong the signal was, so that its noise and its chance of being missed can follow it.
    [[nodiscard]] bool showsIntensity() const
    {
      // Our abundances of labelled samples come without the standards by which they may have been divided.
      const bool maybe_divided = normalised && labelling == Labelling::OneChannel;
      return !holdsRatios() && labelling != Labelling::Ratios && !maybe_divided;
    }
  };
}
