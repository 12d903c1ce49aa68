#include <diffquant/base/Text.h>
#include <diffquant/model/Channels.h>

#include <algorithm>
#include <array>

namespace DiffQuant
{
  std::optional<Reporter> parseReporter(std::string_view label)
  {
    constexpr std::array<std::string_view, 6> variants{"", "n", "c", "d", "nd", "cd"};
    const std::string key = headerKey(label);
    const std::size_t end = key.find_last_of("0123456789") + 1;
    if (end < 3 || !isWholeNumber(key.substr(end - 3, 3))) return std::nullopt;
    const int mass = std::stoi(key.substr(end - 3, 3));
    const auto variant = std::ranges::find(variants, key.substr(end));
    if (mass < 113 || mass > 135 || variant == variants.end()) return std::nullopt;
    return Reporter{mass, static_cast<int>(variant - variants.begin())};
  }

  std::optional<int> parseChannelNumber(std::string_view label)
  {
    std::string key = headerKey(label);
    if (key.starts_with("channel")) key.erase(0, 7);
    if (!isWholeNumber(key) || key.size() > 2) return std::nullopt;
    return std::stoi(key);
  }

  void numberChannels(std::span<InputColumn> columns)
  {
    std::vector<Reporter> reporters;
    bool from_zero = false;
    for (const InputColumn& column : columns)
    {
      if (const auto reporter = parseReporter(column.channel)) reporters.push_back(*reporter);
      from_zero = from_zero || parseChannelNumber(column.channel) == 0;
    }
    for (InputColumn& column : columns)
    {
      if (const auto number = parseChannelNumber(column.channel)) column.channel_number = *number + (from_zero ? 1 : 0);
      if (const auto reporter = parseReporter(column.channel))
        column.channel_number = 1 + static_cast<int>(std::ranges::count_if(reporters, [&](Reporter other) { return other < *reporter; }));
    }
  }
}
