#include <diffquant/model/Flags.h>

namespace DiffQuant
{
  std::string flagName(Flag flag)
  {
    switch (flag)
    {
    case Flag::AbsentInNumerator: return "absentInNumerator";
    case Flag::AbsentInDenominator: return "absentInDenominator";
    case Flag::DegenerateFit: return "degenerateFit";
    case Flag::DetectionDiffers: return "detectionDiffers";
    case Flag::FewIonsCompared: return "fewIonsCompared";
    case Flag::NoReference: return "noReference";
    case Flag::NoUniquePeptide: return "noUniquePeptide";
    case Flag::NotAdjusted: return "notAdjusted";
    case Flag::NotReferenceNormalized: return "notReferenceNormalized";
    case Flag::OneSubjectPerCondition: return "oneSubjectPerCondition";
    case Flag::PriorVarianceOnly: return "priorVarianceOnly";
    case Flag::StrayIons: return "strayIons";
    case Flag::UnexplainedGaps: return "unexplainedGaps";
    case Flag::UnlinkedSamples: return "unlinkedSamples";
    case Flag::UnusedRuns: return "unusedRuns";
    case Flag::ZeroVariance: return "zeroVariance";
    }
    return "";
  }

  std::string flagNames(const Flags& flags)
  {
    std::string text;
    for (const Flag flag : flags) text += (text.empty() ? "" : ";") + flagName(flag);
    return text;
  }
}
