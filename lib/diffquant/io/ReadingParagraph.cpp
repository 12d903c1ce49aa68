#include <diffquant/base/Text.h>
#include <diffquant/io/ReadingParagraph.h>
#include <diffquant/io/table/formats/Programs.h>

namespace DiffQuant
{
  namespace
  {
    /// By all filters whose reason ends so.
    std::int64_t countRemoved(const RunLog& log, std::string_view reason)
    {
      std::int64_t count = 0;
      for (const RunLog::Removal& removal : log.removals()) count += removal.reason.ends_with(reason) ? removal.count : 0;
      return count;
    }

    void describeMarkedRows(const RunLog& log, Paragraph& paragraph)
    {
      std::vector<std::string> marks;
      for (const std::string_view reason : {Reason::decoy, Reason::contaminant, Reason::by_site})
        if (countRemoved(log, reason) > 0) marks.emplace_back(reason);
      if (!marks.empty()) paragraph.add(fmt::format("Entries that the input had marked ({}) were removed.", join(marks, "; ")));
    }

    void describeQValues(const ReadOptions& options, const RunLog& log, Paragraph& paragraph)
    {
      if (countRemoved(log, Reason::uncertain) > 0 || options.max_qvalue != default_max_qvalue)
        paragraph.add(fmt::format("Identifications were filtered at a q-value of {:g}.", options.max_qvalue));
      if (countRemoved(log, "-max_channel_qvalue") > 0 || options.max_channel_qvalue != default_max_qvalue)
        paragraph.add(fmt::format("The values of each channel were filtered at a q-value of {:g}.", options.max_channel_qvalue));
    }
  }

  Paragraph describeReading(const ReadOptions& options, const RunLog& log)
  {
    Paragraph paragraph;
    if (const std::int64_t dropped = countRemoved(log, "(-drop_samples)"); dropped > 0)
      paragraph.add(fmt::format("The analysis excluded {} of the study.", countedNoun(dropped, "further sample")));
    if (!options.intensity_column.empty()) paragraph.add(fmt::format("The values were read from '{}'.", options.intensity_column));
    if (!options.protein_column.empty()) paragraph.add(fmt::format("Proteins were defined by the column '{}'.", options.protein_column));
    describeMarkedRows(log, paragraph);
    if (!options.protein_groups.empty())
      paragraph.add("Only protein groups that MaxQuant's table of them listed and did not mark were kept.");
    describeQValues(options, log, paragraph);
    return paragraph;
  }
}
