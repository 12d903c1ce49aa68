#pragma once

#include <diffquant/report/Report.h>

namespace DiffQuant::Report
{
  /// A methods paragraph, and the works that it names.
  struct Manuscript
  {
    std::string paragraph;
    std::vector<Reference> references; ///< By author.
  };

  [[nodiscard]] Manuscript draftMethods(const Results& results, const Invocation& run);
}
