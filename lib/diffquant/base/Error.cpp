#include <diffquant/base/Error.h>

namespace DiffQuant
{
  Error explainFailure(const std::exception& failure)
  {
    if (const auto* error = dynamic_cast<const Error*>(&failure)) return *error;
    if (dynamic_cast<const std::bad_alloc*>(&failure) != nullptr)
      return {Fault::NoMemory, "The memory ran out. Give the job more; leaving out -out, or adding -proteins_only, needs less."};
    return {Fault::Internal, "A fault in DiffQuant itself ({}). Please report it with the command and the input.", failure.what()};
  }
}
