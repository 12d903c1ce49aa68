#pragma once
// Everything inside DiffQuant is UTF-8.

#include <string>
#include <string_view>

namespace DiffQuant
{
  [[nodiscard]] bool isUtf8(std::string_view text);
  [[nodiscard]] std::string fromWindows1252(std::string_view text);
  /// Undoes the reading of UTF-8 as Latin-1, however often it happened: OpenMS writes the one and declares the other. Âµ becomes µ.
  [[nodiscard]] std::string undoLatin1(std::string text);
  /// A surrogate without its partner becomes U+FFFD.
  void appendUtf16(std::string& utf8, std::u16string_view text);
}
