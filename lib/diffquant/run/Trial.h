#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Contrast.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  /// Runs every method with its defaults, on a part of the proteins and contrasts if there are many, and says which of them take the
  /// study. Only a real run can promise that. @throws The first method's Error if none does.
  void tryEveryMethod(Measurements measurements, const Design& design, const Contrasts& contrasts, RunLog& log);
}
