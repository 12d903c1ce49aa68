#pragma once
// GMT: a line per set, with its name, a description and its members, and tabs between them.

#include <diffquant/base/RunLog.h>
#include <diffquant/model/ProteinSets.h>

#include <span>

namespace DiffQuant
{
  /// A set that is repeated counts once, and different sets of one name are numbered. @throws Error, with the line, if a file is no GMT.
  [[nodiscard]] ProteinSets readSetFiles(std::span<const std::string> paths, RunLog& log);
}
