#pragma once
// Defined in the source file that cmake/EmbedReport.cmake makes from share/report and Vega.

#include <string_view>

namespace DiffQuant::Report
{
  extern const std::string_view page_before_data;
  extern const std::string_view page_after_data;
}
