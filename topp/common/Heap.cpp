#include "Heap.h"

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace DiffQuant
{
  void preferHugePages()
  {
#ifdef __GLIBC__
    constexpr int megabyte = 1 << 20;
    mallopt(M_MMAP_THRESHOLD, 8 * megabyte);
    mallopt(M_TRIM_THRESHOLD, 256 * megabyte);
    // One allocation grows the heap by the padding, which is address space only until it is used.
    char* const start = static_cast<char*>(sbrk(0));
    mallopt(M_TOP_PAD, 192 * megabyte);
    void* volatile grower = std::malloc(std::size_t{4} * megabyte);
    std::free(grower);
    mallopt(M_TOP_PAD, megabyte);
    madvise(start, static_cast<char*>(sbrk(0)) - start, MADV_HUGEPAGE);
#endif
  }
}
