#include <diffquant/io/text/Encoding.h>

#include <cstdint>
#include <cstring>

namespace DiffQuant
{
  namespace
  {
    void appendCodePoint(std::string& utf8, char32_t code)
    {
      const int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
      const char32_t lead = following == 0 ? 0 : (0xFF80U >> following) & 0xFFU;
      utf8 += static_cast<char>(lead | (code >> (6 * following)));
      for (int i = following - 1; i >= 0; --i) utf8 += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
    }

    std::size_t skipAscii(std::string_view text, std::size_t at)
    {
      for (std::uint64_t eight = 0; at + sizeof eight <= text.size(); at += sizeof eight)
      {
        std::memcpy(&eight, text.data() + at, sizeof eight);
        if ((eight & 0x8080808080808080ULL) != 0) break;
      }
      while (at < text.size() && static_cast<unsigned char>(text[at]) < 0x80) ++at;
      return at;
    }
  }

  bool isUtf8(std::string_view text)
  {
    for (std::size_t at = skipAscii(text, 0); at < text.size(); at = skipAscii(text, at))
    {
      const auto lead = static_cast<unsigned char>(text[at++]);
      if (lead < 0xC2 || lead > 0xF4) return false;
      for (int following = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3; following > 0; --following)
        if (at == text.size() || (static_cast<unsigned char>(text[at++]) & 0xC0U) != 0x80) return false;
    }
    return true;
  }

  std::string fromWindows1252(std::string_view text)
  {
    // Only 0x80 to 0x9F differ from their Unicode numbers.
    constexpr std::u16string_view special = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    static_assert(special.size() == 32);
    std::string utf8;
    for (const char c : text)
    {
      const auto byte = static_cast<unsigned char>(c);
      appendCodePoint(utf8, byte >= 0x80 && byte < 0xA0 ? special[byte - 0x80] : char16_t{byte});
    }
    return utf8;
  }

  std::string undoLatin1(std::string text)
  {
    while (skipAscii(text, 0) < text.size() && isUtf8(text))
    {
      std::string bytes;
      for (std::size_t at = 0; at < text.size(); ++at)
      {
        const auto lead = static_cast<unsigned char>(text[at]);
        if (lead > 0xC3) return text; // beyond Latin-1
        bytes += lead < 0x80 ? text[at] : static_cast<char>((lead << 6U) | (static_cast<unsigned char>(text[++at]) & 0x3FU));
      }
      if (!isUtf8(bytes)) break;
      text = std::move(bytes);
    }
    return text;
  }

  void appendUtf16(std::string& utf8, std::u16string_view text)
  {
    for (std::size_t i = 0; i < text.size(); ++i)
    {
      const char32_t unit = text[i];
      const bool paired = (unit & 0xFC00U) == 0xD800 && i + 1 < text.size() && (text[i + 1] & 0xFC00U) == 0xDC00;
      if (unit < 0x80) utf8 += static_cast<char>(unit);
      else if (paired) appendCodePoint(utf8, 0x10000 + ((unit & 0x3FFU) << 10U) + (text[++i] & 0x3FFU));
      else appendCodePoint(utf8, (unit & 0xF800U) == 0xD800 ? 0xFFFD : unit);
    }
  }
}
