#include <diffquant/base/Numbers.h>
#include <diffquant/base/Text.h>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace DiffQuant
{
  namespace
  {
    std::string_view leadingDigits(std::string_view text)
    {
      return text.substr(0, text.find_first_not_of("0123456789"));
    }
  }

  std::string_view trim(std::string_view text)
  {
    constexpr std::string_view no_break = "\xC2\xA0";
    const auto blank = [](char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; };
    while (!text.empty() && (blank(text.front()) || text.starts_with(no_break))) text.remove_prefix(blank(text.front()) ? 1 : 2);
    while (!text.empty() && (blank(text.back()) || text.ends_with(no_break))) text.remove_suffix(blank(text.back()) ? 1 : 2);
    return text;
  }

  std::string lowerCase(std::string_view text)
  {
    std::string lower(text);
    for (char& c : lower)
      if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    return lower;
  }

  std::vector<std::string> split(std::string_view text, char separator)
  {
    std::vector<std::string> parts;
    while (!text.empty())
    {
      const std::size_t end = std::min(text.find(separator), text.size());
      if (const std::string_view part = trim(text.substr(0, end)); !part.empty()) parts.emplace_back(part);
      text.remove_prefix(std::min(end + 1, text.size()));
    }
    return parts;
  }

  std::optional<std::string_view> wordAfter(std::string_view text, std::string_view mark)
  {
    const std::size_t at = text.find(mark);
    if (at == std::string_view::npos) return std::nullopt;
    const std::string_view rest = text.substr(at + mark.size());
    return rest.substr(0, rest.find(' '));
  }

  std::string join(std::span<const std::string> parts, std::string_view separator)
  {
    std::string text;
    for (std::size_t i = 0; i < parts.size(); ++i) text.append(i > 0 ? separator : "").append(parts[i]);
    return text;
  }

  std::string quoteList(std::span<const std::string> names, std::size_t most)
  {
    if (names.empty()) return "none";
    const std::string shown = "'" + join(names.first(std::min(most, names.size())), "', '") + "'";
    return names.size() > most ? fmt::format("{} and {} more", shown, names.size() - most) : shown;
  }

  std::string countedNoun(std::size_t count, std::string_view noun)
  {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
  }

  std::string headerKey(std::string_view header)
  {
    std::string key;
    for (const char c : lowerCase(trim(header)))
    {
      if (c == '#') key += 'x';
      else if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || static_cast<unsigned char>(c) >= 0x80) key += c;
    }
    return key;
  }

  bool isWholeNumber(std::string_view text)
  {
    return !text.empty() && leadingDigits(text).size() == text.size();
  }

  std::optional<double> parseDecimal(std::string_view text, char decimal_mark)
  {
    double value = 0;
    return parseNumber(text, value, decimal_mark) && std::isfinite(value) ? std::optional(value) : std::nullopt;
  }

  bool naturalLess(std::string_view a, std::string_view b)
  {
    while (!a.empty() && !b.empty())
    {
      const std::size_t digits_a = leadingDigits(a).size();
      const std::size_t digits_b = leadingDigits(b).size();
      if (digits_a > 0 && digits_b > 0 && digits_a != digits_b) return digits_a < digits_b;
      const std::size_t step = std::max<std::size_t>(1, std::min(digits_a, digits_b));
      if (a.substr(0, step) != b.substr(0, step)) return a.substr(0, step) < b.substr(0, step);
      a.remove_prefix(step);
      b.remove_prefix(step);
    }
    return !b.empty();
  }

  std::optional<std::pair<std::string, std::string>> findCaseTwins(std::span<const std::string> names)
  {
    std::map<std::string, std::string> spellings;
    for (const std::string& name : names)
      if (const std::string& first = spellings.try_emplace(lowerCase(name), name).first->second; first != name)
        return std::pair(first, name);
    return std::nullopt;
  }

  int findName(std::span<const std::string> names, std::string_view name)
  {
    const auto found = std::ranges::find(names, name);
    return found == names.end() ? -1 : static_cast<int>(found - names.begin());
  }

  int findOrAdd(std::vector<std::string>& names, std::string_view name)
  {
    if (const int known = findName(names, name); known >= 0) return known;
    names.emplace_back(name);
    return static_cast<int>(names.size()) - 1;
  }
}
