#pragma once
// The first stage: every protein's abundance in every sample, with its variance. The conditions play no part in its fits.

#include <diffquant/methods/precision/Calibration.h>
#include <diffquant/quantify/SummariseRuns.h>
#include <diffquant/stats/NormalNodes.h>

#include <memory>

namespace DiffQuant::Precision
{
  /// A sample in which none of a protein's ions was seen, although its run has them.
  struct Absence
  {
    struct Part
    {
      int column = 0; ///< Of the IonReader.
      std::span<const Ion> ions;
      double shift = 0; ///< From a normalised abundance to the scale of the curve.
    };

    int sample = 0;
    std::vector<Part> runs;
  };

  class Abundances
  {
  public:
    /// Fits every protein. The arguments must outlive the object.
    Abundances(const IonReader& reader, const Calibration& calibration, const FeatureIndex& proteins, const Design& design, RunLog& log);

    /// For quantify(), relative to what `summary` would take: the reference samples, the middle of the run, or nothing.
    [[nodiscard]] Summarised summarise(const Experiment& experiment, Summary summary, RunLog& log) const;

    /// Whether the protein has an abundance in this column of the reader.
    [[nodiscard]] bool has(int protein, int column) const { return !isMissing(abundances_(protein, column)); }
    /// By the design's samples; missing where there is no abundance, and 0 if the noise is unknown.
    [[nodiscard]] std::span<const double> variances(int protein) const { return sample_variances_.row(protein); }
    /// How far its mean abundance lies above the middle of the intensities; 0 for ratios.
    [[nodiscard]] double intensity(int protein) const;
    [[nodiscard]] bool hasStrays(int protein) const { return strays_[protein] > 0; }

    /// `normalised` are the protein's abundances by the design's samples, and `offsets` are those of the normalisation.
    [[nodiscard]] std::vector<Absence> absences(int protein, std::span<const double> normalised, const RunOffsets& offsets) const;
    /// The chance of the absence if the protein has this normalised abundance; `blur` adds to the variance of each ion.
    [[nodiscard]] double chanceOf(const Absence& absence, double abundance, double blur) const;
    /// The same at the abundance plus `sd` times each of the normal_nodes. Each ion keeps the noise that it has at the middle one.
    [[nodiscard]] AtNodes chancesAround(const Absence& absence, double abundance, double sd, double blur) const;

    /// An ion at its protein's mean abundance, on the scale of the curves.
    struct TypicalIon
    {
      double intensity = 0;
      double noise = 0;
      double propensity = 0;
    };

    /// The ions of the run that has the most.
    [[nodiscard]] std::vector<TypicalIon> profile(int protein) const;

    /// The protein's fit in one run, and the design's sample of each of its columns.
    struct RunFit
    {
      IonTable table;
      std::vector<int> samples;
      std::vector<int> references;           ///< Its columns that hold reference samples.
      std::vector<std::pair<int, int>> ions; ///< On request: the peptide and the charge of each row.
    };

    using Fits = std::shared_ptr<const std::vector<RunFit>>;
    [[nodiscard]] Fits fits(int protein, bool identified) const;
    /// Spares fits() its work from now on, unless that takes much memory.
    void keepFits();
    [[nodiscard]] const Calibration& calibration() const { return calibration_; }
    [[nodiscard]] const std::vector<IonReader::Column>& columns() const { return reader_.columns(); }

  private:
    struct RunIons
    {
      int run = 0;
      std::span<const FeatureRef> features;
      std::vector<Ion> ions;
    };

    /// `variances` are by the reader's columns.
    void fit_(int protein, std::span<const FeatureRef> features, std::span<double> variances);
    void joinVariances_(int protein, std::span<const double> of_columns);
    /// 0 if it is unknown.
    [[nodiscard]] double noiseOf_(const Ion& ion, double intensity) const;
    /// What the protein's abundances in a run are to be relative to.
    [[nodiscard]] double baseOf_(int protein, int run, Summary summary) const;

    const IonReader& reader_;
    const Calibration& calibration_;
    const FeatureIndex& proteins_;
    const Design& design_;
    Matrix abundances_;       ///< Proteins by the reader's columns, on its scale.
    Matrix sample_variances_; ///< Proteins by the design's samples.
    std::vector<Fits> kept_fits_;
    std::vector<std::vector<RunIons>> ions_;
    std::vector<int> strays_; ///< The values that IonTable::blankStrays took.
  };
}
