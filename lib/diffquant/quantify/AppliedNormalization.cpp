#include <diffquant/quantify/AppliedNormalization.h>

namespace DiffQuant
{
  namespace
  {
    using Way = AppliedNormalization::Way;

    std::string_view nameOf(Way way)
    {
      switch (way)
      {
      case Way::Median: return "median";
      case Way::Mode: return "mode";
      case Way::ModeOrMedian: return "mode (or, in runs with too few values, median)";
      case Way::Bulk: return "bulk";
      case Way::Trend: return "trend";
      case Way::Sum: return "sum";
      default: return "none";
      }
    }

    std::string rowsThatServed(const AppliedNormalization& normalization)
    {
      std::string rows = normalization.on_proteins ? fmt::format("{}s", levelName(normalization.level)) : "features";
      if (!normalization.on_constants) return rows;
      return rows == "proteins" ? "proteins known to be constant" : rows + " of proteins known to be constant";
    }
  }

  std::optional<Experiment> withoutTrend(const Experiment& experiment, const Design& design, const AppliedNormalization& normalization)
  {
    if (!normalization.trend) return std::nullopt;
    return normalization.trend->subtractedFrom(experiment, design, normalization.offsets);
  }

  void announceNormalization(const AppliedNormalization& normalization, RunLog& log)
  {
    if (normalization.way == Way::MethodsOwn) return;
    if (normalization.way == Way::None) return log.info("Normalisation: none.");
    if (normalization.way == Way::DoneBefore)
      return log.info("Normalisation: none, since DiffQuant has normalised these abundances already.");
    if (normalization.way == Way::Standards) return log.info("Normalisation: by the standards alone.");
    const bool of_bulk = normalization.way == Way::Bulk || normalization.way == Way::Trend;
    const bool by_run = !of_bulk && normalization.offsets.size() > 1;
    log.info("Normalisation: {}, on {} {}{}.{}", nameOf(normalization.way), normalization.rows, rowsThatServed(normalization),
             by_run ? " or more in each run" : "", of_bulk ? " The most common fold change is taken to mean no change." : "");
  }

  void describeNormalization(const AppliedNormalization& normalization, Paragraph& paragraph)
  {
    const std::string rows = rowsThatServed(normalization);
    if (normalization.of_ratios && normalization.rows > 0)
      return paragraph.add(
          fmt::format("The ratios were normalised so that the {} of the {} had a ratio of 1.", nameOf(normalization.way), rows));
    switch (normalization.way)
    {
    case Way::MethodsOwn: return;
    case Way::None: return paragraph.add("The samples were not normalised in this analysis.");
    case Way::DoneBefore: return paragraph.add("The abundances had been normalised in an earlier analysis, and were not normalised again.");
    case Way::Standards: return paragraph.add("The ratios were not normalised further.");
    case Way::Sum: return paragraph.add(fmt::format("The samples were scaled to the same total intensity of the {}.", rows));
    case Way::Bulk:
    case Way::Trend:
      return paragraph.add(fmt::format("The samples were normalised on the bulk of the {}: replicates were aligned by the residuals of a "
                                       "linear model, and conditions so that the most frequent log2 fold change was zero.{}",
                                       rows,
                                       normalization.trend ? " This was repeated in overlapping windows of intensity, and each sample's "
                                                             "offsets were smoothed into a curve over the intensity."
                                                           : ""));
    default: break;
    }
    paragraph.add(
        fmt::format("Each sample was normalised by the {} of {}.", nameOf(normalization.way),
                    normalization.of_values ? "its log2 values over the " + rows : "its log2 deviations from the means of the " + rows));
  }
}
