#pragma once
// Everything inside DiffQuant is UTF-8. ICU does the decoding.

#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct UConverter;

namespace DiffQuant
{
  [[nodiscard]] bool isUtf8(std::string_view text);
  /// `charset` is a name that ICU knows, such as windows-1252.
  [[nodiscard]] std::string toUtf8(std::string_view bytes, const char* charset);
  [[nodiscard]] std::string toUtf8(std::u16string_view text);
  /// With each accented letter as one character (NFC). macOS also writes it as two.
  [[nodiscard]] std::string composed(std::string_view text);
  /// Undoes the reading of UTF-8 as Latin-1, however often it happened: OpenMS writes the one and declares the other. Âµ becomes µ.
  [[nodiscard]] std::string undoLatin1(const std::string& text);

  /// Decodes a file in UTF-16 or UTF-32 piece by piece.
  class WideDecoder
  {
  public:
    /// Nothing unless ICU recognises one of the two in the file's first bytes.
    [[nodiscard]] static std::optional<WideDecoder> forFile(std::string_view start);

    /// An empty piece ends the file. Nothing if the bytes are no such text.
    [[nodiscard]] std::optional<std::string> decode(std::string_view piece);

  private:
    std::shared_ptr<UConverter> converter_;
  };
}
