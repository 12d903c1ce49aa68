#pragma once
// From isobaric spectra to one row per peptide ion and run (Huang et al. 2020, Mol Cell Proteomics 19:1706).

#include <diffquant/prepare/Prepare.h>

namespace DiffQuant
{
  /// Reporter intensities up to this are placeholders and not measurements.
  inline constexpr double least_reporter_intensity = 1;

  /// The last criterion in choosing among the spectra of a peptide ion: their reporter intensities' sum or maximum.
  enum class SpectrumChoice
  {
    Sum,
    Max
  };

  struct SpectrumOptions
  {
    int min_channels = 3; ///< Intensities that a spectrum needs.
    SpectrumChoice choice = SpectrumChoice::Sum;
    bool drop_empty = false;      ///< Takes the empty channels out of the design before anything else.
    bool use_empty_values = true; ///< As MSstatsTMT does. Otherwise the empty channels stay, without their values.
  };

  /// prepareStudy for methods that model technical replicates and take one spectrum per peptide ion and run:
  /// 1. Spectra without an intensity above 1 go, then proteins are grouped, then spectra with too few intensities go.
  /// 2. In each file an ion keeps the spectrum with most intensities, then with the best scores, then by SpectrumChoice.
  /// 3. Among the fractions of a run it keeps the one with the largest mean intensity, then sum, then maximum.
  ///    In both steps, spectra that tie throughout are averaged.
  /// 4. Intensities up to 1 become missing, and ions left with too few in the whole study go.
  [[nodiscard]] Study prepareSpectra(Measurements measurements, const Design& design, const PrepareOptions& prepare,
                                     const SpectrumOptions& options, RunLog& log);
}
