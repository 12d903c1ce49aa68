#pragma once
// Xerces-C behind a small interface, with DiffQuant's limits and messages.

#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace DiffQuant
{
  class XmlElement
  {
  public:
    virtual ~XmlElement() = default;

    /// Without a namespace prefix.
    [[nodiscard]] virtual std::u16string_view name() const = 0;
    /// The value of an attribute, whatever its prefix; empty if it is absent.
    [[nodiscard]] virtual std::u16string_view operator[](std::u16string_view attribute) const = 0;
    /// "file, line 12".
    [[nodiscard]] virtual std::string place() const = 0;

    /// An attribute in UTF-8.
    [[nodiscard]] std::string text(std::u16string_view attribute) const;
    /// Missing if the attribute is absent. @throws Error if it is not a number.
    [[nodiscard]] double number(std::u16string_view attribute) const;
  };

  struct XmlEvents
  {
    std::function<void(const XmlElement&)> start;
    // These may be left empty.
    std::function<void(std::u16string_view name)> end;
    std::function<void(std::u16string_view)> characters;
  };

  /// Parses what `read` supplies, which fills a buffer and returns the number of bytes.
  /// @throws Error if the XML is malformed or truncated, nests too deeply or has a DTD.
  void parseXml(const std::string& source, const std::function<std::size_t(std::span<char>)>& read, const XmlEvents& events);
}
