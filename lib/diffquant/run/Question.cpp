#include <diffquant/base/Error.h>
#include <diffquant/design/Confounding.h>
#include <diffquant/design/RandomSubjects.h>
#include <diffquant/run/Question.h>

namespace DiffQuant
{
  namespace
  {
    std::string nameOf(const ToolInfo& tool)
    {
      return tool.abilities.variant.empty() ? tool.name : tool.name + " with " + tool.abilities.variant;
    }

    [[noreturn]] void refuse(const ToolInfo& tool, std::string_view question)
    {
      throw Error(Fault::BadOption, "{} cannot test {}. ProteinDEqMS can, with its default test, and so can PrecisionQuant.", nameOf(tool),
                  question);
    }
  }

  void settleModel(Design& design, const Contrasts& contrasts, const ToolInfo& tool, RunLog& log)
  {
    if (design.slopes > 0 && !tool.abilities.slopes) refuse(tool, "a slope (-slopes)");
    if (design.kind.holdsRatios() && !tool.abilities.ratios) refuse(tool, "ratios against 1 (-ratios)");
    settleSubjects(design, contrasts, tool.abilities.random_subjects ? "" : nameOf(tool), log);
    refuseConfounding(design, contrasts);
  }

  void checkStandardErrors(const ToolInfo& tool)
  {
    if (!tool.abilities.threshold) refuse(tool, "a change less that of its protein (-in_proteome, or an mzTab that has one)");
  }

  void checkThreshold(double min_log2fc, const ToolInfo& tool)
  {
    if (min_log2fc > 0 && !tool.abilities.threshold) refuse(tool, "against a threshold (-min_log2fc)");
  }
}
