#include <diffquant/base/NameTable.h>

namespace DiffQuant
{
  namespace
  {
    std::uint32_t hashOf(std::string_view name)
    {
      return static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
    }
  }

  std::size_t NameTable::locate_(std::string_view name, std::uint32_t hash) const
  {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = hash & mask;
    while (slots_[at].id >= 0 && (slots_[at].hash != hash || (*this)[slots_[at].id] != name)) at = (at + 1) & mask;
    return at;
  }

  void NameTable::grow_()
  {
    std::vector<Slot> larger(2 * slots_.size());
    const std::size_t mask = larger.size() - 1;
    for (const Slot& slot : slots_)
    {
      if (slot.id < 0) continue;
      std::size_t at = slot.hash & mask;
      while (larger[at].id >= 0) at = (at + 1) & mask;
      larger[at] = slot;
    }
    slots_ = std::move(larger);
  }

  int NameTable::find(std::string_view name) const
  {
    return slots_[locate_(name, hashOf(name))].id;
  }

  int NameTable::intern(std::string_view name)
  {
    const std::uint32_t hash = hashOf(name);
    Slot& slot = slots_[locate_(name, hash)];
    if (slot.id >= 0) return slot.id;
    slot = {hash, size()};
    text_ += name;
    starts_.push_back(text_.size());
    if (2 * starts_.size() > slots_.size()) grow_();
    return size() - 1;
  }
}
