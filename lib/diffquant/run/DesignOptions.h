#pragma once
// The options on the design and the contrasts, which DiffQuantDesign shares with the methods.

#include <diffquant/base/Option.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/design/ResolveDesign.h>

namespace DiffQuant
{
  [[nodiscard]] OptionList bindDesignOptions(DesignOptions& design, ContrastOptions& contrasts);
}
