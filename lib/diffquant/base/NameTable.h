#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace DiffQuant
{
  /// Interned names: each distinct text is stored once and numbered from 0 in order of first appearance.
  class NameTable
  {
  public:
    int intern(std::string_view name);
    /// -1 if the name is not there.
    [[nodiscard]] int find(std::string_view name) const;
    /// Valid until the next intern().
    [[nodiscard]] std::string_view operator[](int id) const { return {text_.data() + starts_[id], starts_[id + 1] - starts_[id]}; }
    [[nodiscard]] int size() const { return static_cast<int>(starts_.size()) - 1; }

  private:
    struct Slot
    {
      std::uint32_t hash = 0;
      int id = -1;
    };

    [[nodiscard]] std::size_t locate_(std::string_view name, std::uint32_t hash) const;
    void grow_();

    // One buffer and open addressing: a cohort has millions of names, and a node per name would outweigh the intensities.
    std::string text_;
    std::vector<std::size_t> starts_{0};
    std::vector<Slot> slots_{std::size_t{16}};
  };
}
