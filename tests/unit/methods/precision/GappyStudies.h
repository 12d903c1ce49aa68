#pragma once
// Small label-free studies in which every part of PrecisionQuant has work to do: a limit of detection, random gaps, wrong peaks, ions
// that disagree, and proteins that vanish or come and go.

#include <diffquant/prepare/Prepare.h>

#include <ostream>

namespace DiffQuant::Testing
{
  struct GappyPlan
  {
    std::string name;
    int seed = 0;
    std::vector<int> sizes;  ///< Of the conditions A, B and perhaps more.
    double shallower = 0;    ///< By how much B's limit is higher, in log2.
    double last_sample = 1;  ///< Its factor on the biological standard deviation.
    bool in_batches = false; ///< The samples alternate between two, which are a block.
  };

  inline std::ostream& operator<<(std::ostream& out, const GappyPlan& plan)
  {
    return out << plan.name;
  }

  [[nodiscard]] std::vector<GappyPlan> gappyPlans();
  [[nodiscard]] Study drawGappyStudy(const GappyPlan& plan);
}
