#include <diffquant/base/Ascii.h>
#include <diffquant/base/Shell.h>

#include <algorithm>

namespace DiffQuant
{
  std::string asShellArgument(const std::string& text)
  {
    if (std::ranges::all_of(text, [](char c) { return c == '_' || c == '.' || isLetterOrDigit(c); })) return text;
    std::string quoted = "'";
    for (const char c : text) quoted += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
    return quoted + "'";
  }
}
