#include <diffquant/stats/Parallel.h>

#include <omp.h>

#include <algorithm>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    thread_local const std::atomic<bool>* stop_flag = nullptr;

    void throwIfSet(const std::atomic<bool>* flag)
    {
      if (flag != nullptr && flag->load(std::memory_order_relaxed)) throw Stopped();
    }
  }

  void parallelFor(int count, const std::function<void(int)>& body)
  {
    std::exception_ptr failure;
    std::atomic<int> failed_at = count;
    const std::atomic<bool>* const stop = stop_flag;
    [[maybe_unused]] const int chunk = std::max(1, count / 256);
#pragma omp parallel for schedule(dynamic, chunk) if (count > 1)
    for (int i = 0; i < count; ++i)
    {
      if (i > failed_at.load(std::memory_order_relaxed)) continue;
      try
      {
        throwIfSet(stop);
        body(i);
      }
      catch (...)
      {
#pragma omp critical(diffquant_failure)
        if (i < failed_at)
        {
          failed_at = i;
          failure = std::current_exception();
        }
      }
    }
    if (failure) std::rethrow_exception(failure);
  }

  WorkScope::WorkScope(int threads, const std::atomic<bool>* stop)
      : earlier_threads_(omp_get_max_threads()), earlier_stop_(std::exchange(stop_flag, stop))
  {
    omp_set_num_threads(threads > 0 ? std::min(threads, 4 * omp_get_num_procs()) : omp_get_num_procs());
  }

  WorkScope::~WorkScope()
  {
    omp_set_num_threads(earlier_threads_);
    stop_flag = earlier_stop_;
  }

  int WorkScope::threads()
  {
    return omp_get_max_threads();
  }

  void stopIfAsked()
  {
    throwIfSet(stop_flag);
  }
}
