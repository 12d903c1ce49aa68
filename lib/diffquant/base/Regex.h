#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

struct pcre2_real_code_8;

namespace DiffQuant
{
  /// A regular expression over bytes, by PCRE2. A faulty one throws std::runtime_error.
  class Regex
  {
  public:
    enum class Case
    {
      Exact,
      Ignored
    };

    /// The whole match and then each group, as parts of the text; empty for a group that took no part.
    using Groups = std::vector<std::string_view>;

    explicit Regex(const std::string& expression, Case letters = Case::Exact);

    /// Follows all paths at once, so that not even a user's expression takes exponential time. It knows no back-references.
    [[nodiscard]] bool isIn(std::string_view text) const;
    /// If it matches all of the text.
    [[nodiscard]] std::optional<Groups> matchWhole(std::string_view text) const;
    [[nodiscard]] std::vector<Groups> findAll(std::string_view text) const;

  private:
    [[nodiscard]] std::optional<Groups> match_(std::string_view text, std::size_t from, bool whole) const;

    std::shared_ptr<pcre2_real_code_8> code_;
  };
}
