#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <exception>

namespace DiffQuant
{
  void parallelFor(int count, const std::function<void(int)>& body)
  {
    std::exception_ptr failure;
    int failed_at = count;
    [[maybe_unused]] const int chunk = std::max(1, count / 256);
#pragma omp parallel for schedule(dynamic, chunk) if (count > 1)
    for (int i = 0; i < count; ++i)
    {
      try
      {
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
}
