#pragma once

#include <support/Matrices.h>

#include <diffquant/testing/Eligibility.h>

namespace DiffQuant::Testing
{
  /// Why a protein with these abundances may not be tested; None if it may.
  inline Issue screeningIssue(const std::vector<double>& abundances, const Design& design, const Contrast& contrast, int min_values = 0)
  {
    return Eligibility(countMeasuredSamples(matrixOf({abundances}), design), {Issue::None}, design, {min_values}).screen(0, contrast).issue;
  }
}
