#include <diffquant/model/Flags.h>

namespace DiffQuant
{
  namespace
  {
    struct FlagWording
    {
      const char* name = "";
      const char* meaning = "";
    };

    FlagWording wordingOf(Flag flag)
    {
      switch (flag)
      {
      case Flag::AbsentInNumerator:
        return {"absentInNumerator",
                "It has no value in a condition on the first side. The direction is evidence, but the size of the change is not known."};
      case Flag::AbsentInDenominator:
        return {"absentInDenominator",
                "It has no value in a condition on the second side. The direction is evidence, but the size of the change is not known."};
      case Flag::AppearsAlongSlope:
        return {"appearsAlongSlope",
                "Its missing values lie mostly at the low end of the slope's column, so it may rise more than the slope shows."};
      case Flag::DegenerateFit: return {"degenerateFit", "Its values cannot tell the sources of variation apart."};
      case Flag::DetectionDiffers:
        return {"detectionDiffers", "It was detected far more often in one condition, and the p-value comes from those counts."};
      case Flag::FewIonsCompared: return {"fewIonsCompared", "Fewer than half of its peptide ions have values on both sides."};
      case Flag::NoReference: return {"noReference", "The reference channels or standards lack it."};
      case Flag::NoUniquePeptide: return {"noUniquePeptide", "All of its peptides are shared with other proteins."};
      case Flag::NotAdjusted: return {"notAdjusted", "The change includes that of its protein, which could not be subtracted."};
      case Flag::NotReferenceNormalized:
        return {"notReferenceNormalized", "Fewer than two runs have a reference value for it, so its runs were not aligned."};
      case Flag::OneSubjectPerCondition:
        return {"oneSubjectPerCondition", "It has values in only one subject per condition, so the test sees technical variation alone."};
      case Flag::PriorVarianceOnly:
        return {"priorVarianceOnly", "It has no replicate values, so its variance was taken from the other proteins."};
      case Flag::StrayIons:
        return {"strayIons", "A sample showed only a few of its ions where many were due, and was counted as without a value."};
      case Flag::UnexplainedGaps:
        return {"unexplainedGaps", "A third of the samples or more lack it, although it is abundant enough to be seen."};
      case Flag::UnlinkedSamples:
        return {"unlinkedSamples", "Some of its samples share no peptide with the others, so their comparison is rough."};
      case Flag::UnusedRuns: return {"unusedRuns", "Some runs have no reference value for it, and were left out."};
      case Flag::VanishesAlongSlope:
        return {"vanishesAlongSlope",
                "Its missing values lie mostly at the high end of the slope's column, so it may fall more than the slope shows."};
      case Flag::ZeroVariance: return {"zeroVariance", "Its replicates are identical, so its variance was taken from the other proteins."};
      }
      return {};
    }
  }

  std::string flagName(Flag flag)
  {
    return wordingOf(flag).name;
  }

  std::string flagMeaning(Flag flag)
  {
    return wordingOf(flag).meaning;
  }

  std::string flagNames(const Flags& flags)
  {
    std::string text;
    for (const Flag flag : flags) text += (text.empty() ? "" : ";") + flagName(flag);
    return text;
  }
}
