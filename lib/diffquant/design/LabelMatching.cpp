#include <diffquant/base/Text.h>
#include <diffquant/design/LabelMatching.h>
#include <diffquant/model/Labels.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    struct Channel
    {
      std::string name;
      LabelMass mass;
      int number = 0; ///< See InputColumn::channel_number.
    };

    using Channels = std::vector<Channel>;

    void addChannel(Channels& channels, const std::string& name, int number = 0)
    {
      if (std::ranges::count(channels, name, &Channel::name) == 0) channels.push_back({name, massOfLabel(name), number});
    }

    /// Empty unless `key` gives each channel a value of its own.
    template <typename Key>
    Channels sortedBy(Channels channels, const Key& key)
    {
      std::ranges::sort(channels, {}, key);
      const bool distinct = std::ranges::adjacent_find(channels, {}, key) == channels.end();
      return distinct && key(channels.front()) ? channels : Channels();
    }

    Channels sortedByNumber(const Channels& channels)
    {
      return sortedBy(channels, [](const Channel& each) { return each.number > 0 ? std::optional(each.number) : std::nullopt; });
    }

    /// The lightest first; empty if nothing tells.
    Channels sortedByMass(const Channels& channels)
    {
      Channels sorted = sortedBy(channels, [](const Channel& each) { return each.mass.weight; });
      if (sorted.empty()) sorted = sortedBy(channels, [](const Channel& each) { return each.mass.shift; });
      return sorted.empty() ? sortedByNumber(channels) : sorted;
    }

    std::string nameAt(const Channels& channels, int place)
    {
      return place >= 0 && place < length(channels) ? channels[place].name : "";
    }

    bool isNumber(const Channel& channel)
    {
      return isWholeNumber(channel.name) && channel.mass.shift;
    }

    class LabelMatcher
    {
    public:
      LabelMatcher(Channels wanted, Channels offered, bool openms)
          : wanted_(std::move(wanted)), offered_(std::move(offered)), by_mass_(sortedByMass(offered_)), counted_(sortedByNumber(offered_))
      {
        if (counted_.empty()) counted_ = by_mass_;
        Channels numbers = wanted_;
        std::erase_if(numbers, std::not_fn(isNumber));
        first_number_ = std::ranges::any_of(numbers, [](const Channel& each) { return each.mass.shift == 0; }) ? 0 : 1;
        const bool own = std::ranges::all_of(numbers, [&](const Channel& each) { return !byMass_(each).empty(); });
        const bool in_range = std::ranges::all_of(numbers, [&](const Channel& each) { return !byNumber_(each).empty(); });
        numbers_count_ = openms || (!own && in_range);
      }

      /// Empty if there is none.
      [[nodiscard]] std::string find(const Channel& wanted) const
      {
        if (wanted.name.empty()) return offered_.size() == 1 ? offered_.front().name : "";
        if (numbers_count_ && isNumber(wanted)) return byNumber_(wanted);
        std::string found = sole_([&](const Channel& each) { return headerKey(each.name) == headerKey(wanted.name); });
        if (found.empty()) found = byMass_(wanted);
        if (found.empty()) found = wanted.mass.weight ? byRankOfWeight_(*wanted.mass.weight) : byRankOfShift_(wanted);
        return found;
      }

    private:
      [[nodiscard]] std::string sole_(const std::function<bool(const Channel&)>& fits) const
      {
        return std::ranges::count_if(offered_, fits) == 1 ? std::ranges::find_if(offered_, fits)->name : "";
      }

      [[nodiscard]] std::string byNumber_(const Channel& wanted) const
      {
        return nameAt(counted_, wanted.mass.shift.value_or(-1) - first_number_);
      }

      [[nodiscard]] std::string byMass_(const Channel& wanted) const
      {
        const LabelMass& mass = wanted.mass;
        return sole_([&](const Channel& each) {
          return mass.weight ? each.mass.weight == mass.weight : mass.shift && each.mass.shift == mass.shift;
        });
      }

      [[nodiscard]] std::string byRankOfWeight_(LabelMass::Weight weight) const
      {
        const int count = length(by_mass_);
        if (count < 2 || count > 3 || std::ranges::any_of(offered_, [](const Channel& each) { return each.mass.weight.has_value(); }))
          return "";
        if (weight == LabelMass::Weight::Medium) return count == 3 ? by_mass_[1].name : "";
        return weight == LabelMass::Weight::Light ? by_mass_.front().name : by_mass_.back().name;
      }

      [[nodiscard]] std::string byRankOfShift_(const Channel& wanted) const
      {
        const Channels listed = sortedBy(wanted_, [](const Channel& each) { return each.mass.shift; });
        if (listed.size() != by_mass_.size() ||
            std::ranges::any_of(offered_, [](const Channel& each) { return each.mass.shift.has_value(); }))
          return "";
        return nameAt(by_mass_, static_cast<int>(std::ranges::find(listed, wanted.name, &Channel::name) - listed.begin()));
      }

      Channels wanted_;
      Channels offered_;
      Channels by_mass_;
      Channels counted_; ///< In the input's own order if it has one, else by mass.
      int first_number_ = 1;
      bool numbers_count_ = false;
    };
  }

  std::map<std::string, std::string> matchLabels(const DesignEntries& design, std::span<const InputColumn> columns)
  {
    Channels wanted;
    Channels offered;
    for (const DesignEntry& entry : design.entries) addChannel(wanted, entry.channel);
    for (const InputColumn& column : columns) addChannel(offered, column.channel, column.channel_number);

    const LabelMatcher matcher(wanted, offered, !design.sample_may_name_column && !design.sdrf);
    std::map<std::string, std::string> matches;
    for (const Channel& channel : wanted)
      if (std::string found = matcher.find(channel); !found.empty()) matches.emplace(channel.name, std::move(found));
    return matches;
  }
}
