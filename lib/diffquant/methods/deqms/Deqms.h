#pragma once
// DEqMS (Zhu et al. 2020, Mol Cell Proteomics 19:1047) and its plainer relatives: a linear model per protein, tested against a
// variance that borrows from proteins with as many peptides.

#include <diffquant/methods/Method.h>
#include <diffquant/methods/deqms/Options.h>

#include <memory>

namespace DiffQuant::Deqms
{
  /// The diagnostic table: one row per protein.
  inline constexpr const char* variance_table = "variance";

  /// Summarises, normalises, fits a linear model to each protein and tests it against a moderated variance.
  /// @throws Error for an option that the test or the data cannot honour.
  [[nodiscard]] Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& asked,
                                RunLog& log);

  [[nodiscard]] std::unique_ptr<Method> makeTool();
}
