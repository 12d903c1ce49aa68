#include <diffquant/quantify/Levelling.h>

namespace DiffQuant
{
  namespace
  {
    using Way = Levelling::Way;

    std::string_view nameOf(Way way)
    {
      switch (way)
      {
      case Way::Median: return "median";
      case Way::Mode: return "mode";
      case Way::ModeOrMedian: return "mode (or, in runs with too few values, median)";
      case Way::Bulk: return "bulk";
      default: return "none";
      }
    }

    std::string rowsThatServed(const Levelling& levelling)
    {
      std::string rows = levelling.on_proteins ? fmt::format("{}s", levelName(levelling.level)) : "features";
      if (!levelling.on_constants) return rows;
      return rows == "proteins" ? "proteins known to be constant" : rows + " of proteins known to be constant";
    }
  }

  void announceLevelling(const Levelling& levelling, RunLog& log)
  {
    if (levelling.way == Way::MethodsOwn) return;
    if (levelling.way == Way::None) return log.info("Normalisation: none.");
    if (levelling.way == Way::DoneBefore) return log.info("Normalisation: none, since DiffQuant has normalised these levels already.");
    if (levelling.way == Way::Standards) return log.info("Normalisation: by the standards alone.");
    const bool by_run = levelling.way != Way::Bulk && levelling.offsets.size() > 1;
    log.info("Normalisation: {}, on {} {}{}.", nameOf(levelling.way), levelling.rows, rowsThatServed(levelling),
             by_run ? " or more in each run" : "");
  }

  void describeLevelling(const Levelling& levelling, Paragraph& paragraph)
  {
    const std::string rows = rowsThatServed(levelling);
    if (levelling.of_ratios && levelling.rows > 0)
      return paragraph.add(
          fmt::format("The ratios were normalised so that the {} of the {} had a ratio of 1.", nameOf(levelling.way), rows));
    switch (levelling.way)
    {
    case Way::MethodsOwn: return;
    case Way::None: return paragraph.add("The samples were not normalised.");
    case Way::DoneBefore: return paragraph.add("The levels had been normalised in an earlier analysis, and were not normalised again.");
    case Way::Standards: return paragraph.add("The ratios were not normalised further.");
    case Way::Bulk:
      return paragraph.add(fmt::format("The samples were normalised on the bulk of the {}: replicates were levelled on the residuals of a "
                                       "linear model, and conditions on the most frequent of the fitted fold changes.",
                                       rows));
    default: break;
    }
    paragraph.add(
        fmt::format("Each sample was normalised by the {} of {}.", nameOf(levelling.way),
                    levelling.of_values ? "its log2 values over the " + rows : "its log2 deviations from the means of the " + rows));
  }
}
