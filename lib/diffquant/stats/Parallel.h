#pragma once

#include <atomic>
#include <exception>
#include <functional>

namespace DiffQuant
{
  /// Calls body(0) to body(count - 1) on OpenMP's threads. Each call must write only its own results, so that the thread count
  /// cannot show in them. If calls throw, the exception of the lowest index is rethrown.
  void parallelFor(int count, const std::function<void(int)>& body);

  /// Ends work that its caller no longer wants. It is no Error, so that no step takes it for a fault of the data.
  struct Stopped : std::exception
  {
  };

  /// While it lives, the work that this thread starts has these settings.
  class WorkScope
  {
  public:
    /// `threads` of 0 or less means all cores. The work throws Stopped soon after `stop`, which may be null, becomes true.
    WorkScope(int threads, const std::atomic<bool>* stop);
    ~WorkScope();
    WorkScope(const WorkScope&) = delete;
    WorkScope& operator=(const WorkScope&) = delete;

    /// Those that this thread would use now.
    [[nodiscard]] static int threads();

  private:
    int earlier_threads_;
    const std::atomic<bool>* earlier_stop_;
  };

  /// For long loops outside parallelFor. @throws Stopped
  void stopIfAsked();
}
