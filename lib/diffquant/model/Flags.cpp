#include <diffquant/base/Text.h>
#include <diffquant/model/Flags.h>
#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  namespace
  {
    struct FlagWording
    {
      const char* name = "";
      const char* meaning = "";
      const char* predicate = "";
    };

    FlagWording wordingOf(Flag flag)
    {
      switch (flag)
      {
      case Flag::AbsentInNumerator: return {"absentInNumerator"}; // these two are worded by the contrast
      case Flag::AbsentInDenominator: return {"absentInDenominator"};
      case Flag::AppearsAlongSlope:
        return {"appearsAlongSlope", "It is missing mostly at the low end of the range, so it may rise more than its slope shows.",
                "had missing values mostly at the low end of the range"};
      case Flag::DegenerateFit:
        return {"degenerateFit", "It has too few values to tell the sources of variation apart.",
                "had too few values to tell the sources of variation apart"};
      case Flag::DetectionDiffers:
        return {"detectionDiffers", "It was detected far more often in one condition, and the p-value comes from those counts.",
                "got a p-value from being detected far more often in one condition"};
      case Flag::FewIonsCompared:
        return {"fewIonsCompared", "Fewer than half of its peptide ions were measured on both sides of the comparison.",
                "had fewer than half of the peptide ions measured on both sides"};
      case Flag::NoReference:
        return {"noReference", "It was not detected in the reference channels or standards.",
                "had no value in the reference channels or standards"};
      case Flag::NoUniquePeptide:
        return {"noUniquePeptide", "All of its peptides are shared with other proteins.",
                "had only peptides that are shared with other proteins"};
      case Flag::NotAdjusted:
        return {"notAdjusted", "The change includes that of its protein, which could not be subtracted.",
                "could not be corrected for the change of the protein"};
      case Flag::NotReferenceNormalized:
        return {"notReferenceNormalized",
                "Fewer than two runs have a reference value for it, so its runs were not normalised to the reference.",
                "had a reference value in fewer than two runs, too few to normalise to"};
      case Flag::OneSubjectPerCondition:
        return {"oneSubjectPerCondition", "It has values in only one subject per condition, so the test sees technical variation alone.",
                "had values in only one subject per condition, which shows technical variation alone"};
      case Flag::PriorVarianceOnly:
        return {"priorVarianceOnly", "It has no replicate values, so its variance was taken from the other proteins.",
                "had no replicate values, and borrowed the variance of the others"};
      case Flag::StrayIons:
        return {
            "strayIons",
            "In one or more samples only isolated ions of it were found, where many were expected. They were counted as missing values.",
            "had only isolated ions in some sample, which counted as missing values"};
      case Flag::UnexplainedGaps:
        return {"unexplainedGaps", "It is missing in a third of the samples or more, although it is abundant enough to be detected.",
                "had missing values in a third of the samples or more, despite a high abundance"};
      case Flag::UnlinkedSamples:
        return {"unlinkedSamples", "Some of its samples share no peptide with the others, so their comparison is rough.",
                "had samples that share no peptide with the others, which makes the comparison rough"};
      case Flag::UnusedRuns:
        return {"unusedRuns", "Some runs have no reference value for it, and were left out.", "lost runs that have no reference value"};
      case Flag::VanishesAlongSlope:
        return {"vanishesAlongSlope", "It is missing mostly at the high end of the range, so it may fall more than its slope shows.",
                "had missing values mostly at the high end of the range"};
      case Flag::ZeroVariance:
        return {"zeroVariance", "Its replicates are identical, so its variance was taken from the other proteins.",
                "had identical replicates, and borrowed the variance of the others"};
      }
      return {};
    }

    bool isAbsence(Flag flag)
    {
      return flag == Flag::AbsentInNumerator || flag == Flag::AbsentInDenominator;
    }

    /// The conditions of which one lacks a row with this flag.
    std::string nameAbsentSide(Flag flag, const Contrast& contrast, std::span<const std::string> conditions)
    {
      const std::vector<std::string> side = pick(conditions, contrast.side(flag == Flag::AbsentInNumerator ? 1 : -1));
      if (side.empty()) return "at least one condition";
      return side.size() == 1 ? side.front() : "at least one of " + quoteList(side);
    }
  }

  std::string flagName(Flag flag)
  {
    return wordingOf(flag).name;
  }

  std::string flagMeaning(Flag flag, const Contrast& contrast, std::span<const std::string> conditions)
  {
    if (!isAbsence(flag)) return wordingOf(flag).meaning;
    if (contrast.isJoint()) return "It was not detected in at least one condition, and its p-value rests on that.";
    return "It was not detected in " + nameAbsentSide(flag, contrast, conditions) +
           ", so its fold change cannot be measured. The log2FC estimates the change that would make it go undetected; the true change may "
           "be much larger.";
  }

  std::string flagPredicate(Flag flag, int rows, const Contrast& contrast, std::span<const std::string> conditions)
  {
    if (!isAbsence(flag)) return wordingOf(flag).predicate;
    if (contrast.isJoint()) return "got a p-value from not being detected in a condition";
    return std::string(rows == 1 ? "was" : "were") + " not detected in " + nameAbsentSide(flag, contrast, conditions);
  }

  std::string flagNames(const Flags& flags)
  {
    std::string text;
    for (const Flag flag : flags) text += (text.empty() ? "" : ";") + flagName(flag);
    return text;
  }
}
