#pragma once

#include <diffquant/io/mztab/MzTabWriter.h>
#include <diffquant/run/Request.h>

namespace DiffQuant
{
  using MzTabWriter = std::function<void(const Analysis&, OutputFile&, RunLog&)>;

  /// Decides, before the analysis consumes the input, whether -out extends the input's mzTab or is a new file, and keeps what that
  /// takes. `mztab_path` is empty if the input is none. Of `provenance`, the tool, its version and its settings are filled in.
  [[nodiscard]] MzTabWriter planMzTab(const Request& request, const LoadedInput& input, const Design& design, Provenance provenance,
                                      const std::string& mztab_path, bool proteins_only);
}
