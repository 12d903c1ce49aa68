#include <diffquant/io/text/Encoding.h>

#include <unicode/normalizer2.h>
#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>
#include <unicode/unistr.h>
#include <unicode/ustring.h>

#include <algorithm>
#include <span>

namespace DiffQuant
{
  namespace
  {
    template <typename Text>
    std::int32_t sizeOf(const Text& text)
    {
      return static_cast<std::int32_t>(text.size());
    }

    std::string fromIcu(const icu::UnicodeString& text)
    {
      std::string utf8;
      return text.toUTF8String(utf8);
    }
  }

  bool isUtf8(std::string_view text)
  {
    UErrorCode status = U_ZERO_ERROR;
    u_strFromUTF8(nullptr, 0, nullptr, text.data(), sizeOf(text), &status);
    return status != U_INVALID_CHAR_FOUND;
  }

  std::string toUtf8(std::string_view bytes, const char* charset)
  {
    return fromIcu(icu::UnicodeString(bytes.data(), sizeOf(bytes), charset));
  }

  std::string toUtf8(std::u16string_view text)
  {
    const UBool terminated = 0;
    return fromIcu(icu::UnicodeString(terminated, text.data(), sizeOf(text)));
  }

  std::string composed(std::string_view text)
  {
    UErrorCode status = U_ZERO_ERROR;
    return fromIcu(icu::Normalizer2::getNFCInstance(status)->normalize(icu::UnicodeString::fromUTF8(text), status));
  }

  std::string undoLatin1(const std::string& text)
  {
    const icu::UnicodeString characters = icu::UnicodeString::fromUTF8(text);
    std::string bytes(characters.length(), '\0');
    characters.extract(0, characters.length(), bytes.data(), sizeOf(bytes), "ISO-8859-1");
    const bool garbled = bytes != text && isUtf8(bytes) && toUtf8(bytes, "ISO-8859-1") == text;
    return garbled ? undoLatin1(bytes) : text;
  }

  std::optional<WideDecoder> WideDecoder::forFile(std::string_view start)
  {
    constexpr int confidence_without_evidence = 10; // which ICU grants UTF-16 for any bytes
    UErrorCode status = U_ZERO_ERROR;
    const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
    start = start.substr(0, 256);
    ucsdet_setText(detector.getAlias(), start.data(), sizeOf(start), &status);
    std::int32_t count = 0;
    const UCharsetMatch** first = ucsdet_detectAll(detector.getAlias(), &count, &status);
    const std::span matches(first, count);
    const auto wide = std::ranges::find_if(matches, [&](const UCharsetMatch* match) {
      const std::string_view name = ucsdet_getName(match, &status);
      return (name.starts_with("UTF-16") || name.starts_with("UTF-32")) &&
             ucsdet_getConfidence(match, &status) > confidence_without_evidence;
    });
    if (wide == matches.end()) return std::nullopt;
    WideDecoder decoder;
    decoder.converter_.reset(ucnv_open(ucsdet_getName(*wide, &status), &status), ucnv_close);
    ucnv_setToUCallBack(decoder.converter_.get(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
    return decoder;
  }

  std::optional<std::string> WideDecoder::decode(std::string_view piece)
  {
    std::u16string text(piece.size() + 2, u'\0');
    char16_t* end = text.data();
    const char* source = piece.data();
    UErrorCode status = U_ZERO_ERROR;
    ucnv_toUnicode(converter_.get(), &end, end + text.size(), &source, source + piece.size(), nullptr, piece.empty() ? 1 : 0, &status);
    if (U_FAILURE(status)) return std::nullopt;
    return toUtf8(std::u16string_view(text.data(), end));
  }
}
