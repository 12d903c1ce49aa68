#pragma once

#include <functional>

namespace DiffQuant
{
  /// Calls body(0) to body(count - 1) on OpenMP's threads. Each call must write only its own results, so that the thread count
  /// cannot show in them. If calls throw, the exception of the lowest index is rethrown.
  void parallelFor(int count, const std::function<void(int)>& body);
}
