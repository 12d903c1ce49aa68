#pragma once
// The options that every method has. run/Request.cpp gives them their names and their help.

#include <diffquant/prepare/Prepare.h>
#include <diffquant/quantify/Normalization.h>
#include <diffquant/testing/SampleSize.h>
#include <diffquant/testing/ValueFilter.h>

namespace DiffQuant
{
  struct CommonOptions
  {
    NormalizationOptions normalization;
    int min_values = 0; ///< In each condition of a contrast. A protein that passes for none stays out of the priors.
    PrepareOptions prepare;
    double min_log2fc = 0;
    double fdr = 0.05; ///< At which calls are counted and studies are planned.
    double min_share = 0;
    bool min_values_in_any = false;
    PlanningOptions planning;

    [[nodiscard]] ValueFilter valueFilter() const { return {min_values, min_share, min_values_in_any}; }
  };
}
