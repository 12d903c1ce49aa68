#pragma once

#include <support/Matrices.h>

#include <diffquant/testing/Eligibility.h>

namespace DiffQuant::Testing
{
  /// Why a protein with these levels may not be tested; None if it may.
  inline Issue screeningIssue(const std::vector<double>& levels, const Design& design, const Contrast& contrast, int min_values = 0)
  {
    return Eligibility(countMeasuredSamples(matrixOf({levels}), design), {Issue::None}, min_values).screen(0, contrast).issue;
  }
}
