#pragma once
// Kinds of character, in ASCII alone. <cctype> follows the locale, which a host such as Python sets, and may then take the bytes of a
// UTF-8 character for letters.

namespace DiffQuant
{
  [[nodiscard]] constexpr bool isAscii(char c)
  {
    return static_cast<unsigned char>(c) < 0x80;
  }

  [[nodiscard]] constexpr bool isDigit(char c)
  {
    return c >= '0' && c <= '9';
  }

  [[nodiscard]] constexpr bool isCapital(char c)
  {
    return c >= 'A' && c <= 'Z';
  }

  [[nodiscard]] constexpr char toCapital(char c)
  {
    return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  }

  [[nodiscard]] constexpr bool isLetter(char c)
  {
    return isCapital(toCapital(c));
  }

  [[nodiscard]] constexpr bool isLetterOrDigit(char c)
  {
    return isLetter(c) || isDigit(c);
  }

  [[nodiscard]] constexpr bool isPunctuation(char c)
  {
    return c > ' ' && c <= '~' && !isLetterOrDigit(c);
  }
}
