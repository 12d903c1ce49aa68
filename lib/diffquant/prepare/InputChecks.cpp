#include <diffquant/base/Error.h>
#include <diffquant/base/Regex.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/LabelledRuns.h>
#include <diffquant/prepare/FilledGaps.h>
#include <diffquant/prepare/InputChecks.h>
#include <diffquant/prepare/StoredMeans.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>
#include <map>

namespace DiffQuant
{
  namespace
  {
    constexpr double ratio_range = 16;            ///< Ratios to a channel typically lie within this factor of it.
    constexpr double most_typical_ratio = 1000;   ///< Beyond the range in which two labels can both be measured.
    constexpr double most_typical_count = 30;     ///< Of spectra per protein and run.
    constexpr double most_typical_features = 300; ///< Per protein, as the median of a study.

    using Columns = std::span<const ColumnSurvey>;

    /// Beside ratios a constant is their denominator, and right for a reference. Beside intensities it has lost what it measured.
    void settleConstantChannels(Measurements& measurements, const Design& design, std::span<ColumnSurvey> columns, RunLog& log)
    {
      const double typical = typicalValue(columns);
      const auto is_denominator = [&](double value) { return value == 1 && std::max(typical, 1 / typical) < ratio_range; };
      std::map<double, std::vector<std::string>> samples_at;
      for (ColumnSurvey& column : columns)
      {
        const Sample& sample = design.samples[column.sample];
        if (!column.isConstant() || isMissing(typical) || (is_denominator(column.smallest) && !sample.isTested())) continue;
        findOrAdd(samples_at[column.smallest], sample.name);
        if (is_denominator(column.smallest)) continue;
        std::ranges::fill(columnAt(measurements, column.place).values, missing);
        column = {.sample = column.sample, .place = column.place};
      }
      for (const auto& [value, names] : samples_at)
      {
        if (is_denominator(value))
          log.warn("The values are ratios to {}, which is tested too and has no variance. Call it 'Norm', or name it in -drop_samples.",
                   quoteList(names));
        else
          log.warn("Every intensity of {} is {:g}. An earlier step has set this channel to a constant, as IsobaricAnalyzer does to the "
                   "reference channel with quantification:normalization. It counts as missing here, so it can neither link runs nor be "
                   "tested. Quantify again without that step, or name it in -drop_samples.",
                   quoteList(names), fromIntensity(value, measurements.scale));
      }
    }

    /// So that the summary is chosen, and the runs are linked, by the references that there really are.
    void setAsideDeadReferences(Design& design, Columns columns, bool expected, RunLog& log)
    {
      std::vector<int> counts(design.samples.size());
      for (const ColumnSurvey& column : columns) counts[column.sample] += column.count;
      std::vector<std::string> names;
      for (const int s : design.referencesAmong(indices(length(counts))))
      {
        if (counts[s] > 0) continue;
        names.push_back(design.samples[s].name);
        design.setAside(s);
      }
      if (!names.empty() && !expected)
        log.warn("The reference {} has no value at all, so its plex is treated as if that channel were unused. Call it 'Empty', or name it "
                 "in -drop_samples.",
                 quoteList(names));
    }

    /// OpenMS writes spectral counts into an mzTab as abundances of proteins, so there the doubt starts earlier.
    bool warnOfSpectralCounts(const Measurements& measurements, Columns columns, RunLog& log)
    {
      const double typical = typicalValue(columns);
      const double limit = measurements.kind.holdsProteins() && measurements.format == "mzTab" ? 1000 : most_typical_count;
      if (!(typical <= limit) || !std::ranges::all_of(columns, &ColumnSurvey::whole_numbers)) return false;
      log.warn("The values are small whole numbers, typically {:g}, and look like spectral counts. These tests are for intensities: their "
               "p-values do not hold for counts, and a count of 0 is read as missing. Export intensities.",
               typical);
      return true;
    }

    /// Centred and tested against 0, intensities would make every strong or weak protein a change.
    void requireRatios(const Measurements& measurements, const Design& design, Columns columns)
    {
      const Labelling labelling = labellingOf(design);
      if (labelling == Labelling::Ratios) return;
      if (measurements.kind.isIsobaric() || labelling == Labelling::Channels)
        throw Error(Fault::BadOption,
                    "-ratios tests one ratio per run, and the samples of {} share their runs. Give every channel its "
                    "condition, the denominator too, and compare these without -ratios.",
                    measurements.source);
      const double typical = typicalValue(columns);
      if (std::max(typical, 1 / typical) > most_typical_ratio)
        throw Error(Fault::BadOption,
                    "-ratios was given, but the values of {} are typically {:.3g} and look like intensities. Name a column "
                    "of ratios with -intensity_column, or the denominator's channel with -reference; or leave -ratios out.",
                    measurements.source, fromIntensity(typical, measurements.scale));
    }

    void warnOfIntensitiesAsCounts(const Measurements& measurements, RunLog& log)
    {
      const double typical = median(measurements.protein_counts);
      if (typical > most_typical_features && countPresent(measurements.protein_counts) >= 20)
        log.warn("The count of a typical protein is {:.0f}, too large for a number of peptides or spectra. Check that the column holds no "
                 "intensities; ProteinDEqMS -method limma needs no counts.",
                 typical);
    }

    /// MARCH1 and SEPT2 become 1-Mar and Sep-02, or a whole date.
    void warnOfDates(const NameTable& accessions, RunLog& log)
    {
      const std::string month = "(jan|feb|mar|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez)[a-z]?";
      const Regex date(R"(\d\d?[-. /]+)" + month + R"(([-. /]\d+)?|)" + month + R"([- ]\d\d|\d{1,4}[-./]\d\d?[-./]\d{2,4}( [0:]+)?)",
                       Regex::Case::Ignored);
      std::vector<std::string> names;
      for (int id = 0; id < accessions.size(); ++id)
      {
        const std::string_view name = accessions[id];
        const bool may_be = name.size() < 20 && name.substr(0, 5).find_first_of("-./ ") != std::string_view::npos;
        if (may_be && date.matchWhole(name)) names.emplace_back(name);
      }
      if (!names.empty())
        log.warn("{} look like dates. A spreadsheet makes these of gene names, and may have given two proteins one name. Export the table "
                 "again, or name the accessions' column in -protein_column.",
                 quoteList(names));
    }
  }

  void screenInput(Measurements& measurements, Design& design, double spared, RunLog& log)
  {
    checkStoredMeans(measurements, design, log);
    std::vector<ColumnSurvey> columns = surveyColumns(measurements, design);
    if (design.kind.holdsRatios()) requireRatios(measurements, design, columns);
    settleConstantChannels(measurements, design, columns, log);
    if (blankPlaceholder(measurements, columns, spared, log)) columns = surveyColumns(measurements, design);
    if (!warnOfSpectralCounts(measurements, columns, log)) warnOfFilledGaps(measurements, columns, spared, log);
    // Abundances that DiffQuant has made of ratios to standards or references come without these.
    setAsideDeadReferences(design, columns, measurements.kind.normalised, log);
    warnOfIntensitiesAsCounts(measurements, log);
    warnOfDates(measurements.catalog.accessions, log);
  }
}
