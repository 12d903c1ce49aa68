#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace DiffQuant
{
  /// Without the blanks at either end, no-break spaces included.
  [[nodiscard]] std::string_view trim(std::string_view text);
  /// Of ASCII, such as a tab or a line break.
  [[nodiscard]] inline bool isControl(unsigned char c)
  {
    return c < ' ';
  }

  /// ASCII letters only.
  [[nodiscard]] std::string lowerCase(std::string_view text);
  /// The trimmed parts that are not empty.
  [[nodiscard]] std::vector<std::string> split(std::string_view text, char separator);
  /// What follows the first `mark`, up to a blank; nothing if the text lacks the mark.
  [[nodiscard]] std::optional<std::string_view> wordAfter(std::string_view text, std::string_view mark);
  [[nodiscard]] std::string join(std::span<const std::string> parts, std::string_view separator);
  /// For messages: 'a', 'b', 'c' and 4 more.
  [[nodiscard]] std::string quoteList(std::span<const std::string> names, std::size_t most = 8);
  /// For messages: "1 protein" or "12 proteins".
  [[nodiscard]] std::string countedNoun(std::size_t count, std::string_view noun);
  /// A header in lower case without spaces and punctuation, '#' read as 'x': the same for every spelling, R's included.
  [[nodiscard]] std::string headerKey(std::string_view header);
  /// Whether the text is all digits, and not empty.
  [[nodiscard]] bool isWholeNumber(std::string_view text);
  /// A finite number, if the text is that and nothing else.
  [[nodiscard]] std::optional<double> parseDecimal(std::string_view text, char decimal_mark = '.');
  /// Byte order, except that runs of digits compare as numbers: run2 before run10.
  [[nodiscard]] bool naturalLess(std::string_view a, std::string_view b);
  /// Two of the names that differ in case alone; nothing if there are none.
  [[nodiscard]] std::optional<std::pair<std::string, std::string>> findCaseTwins(std::span<const std::string> names);
  /// The position of `name`, or -1.
  [[nodiscard]] int findName(std::span<const std::string> names, std::string_view name);
  /// The position of `name`, which is appended if it is new.
  int findOrAdd(std::vector<std::string>& names, std::string_view name);
}
