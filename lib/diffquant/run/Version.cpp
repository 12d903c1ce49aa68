#include <diffquant/run/Version.h>

namespace DiffQuant
{
  std::string version()
  {
    return DIFFQUANT_VERSION;
  }
}
