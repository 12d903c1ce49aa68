#include <diffquant/base/Regex.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <array>
#include <stdexcept>

namespace DiffQuant
{
  namespace
  {
    using MatchData = std::unique_ptr<pcre2_match_data, void (*)(pcre2_match_data*)>;

    [[noreturn]] void throwRegexError(int code)
    {
      std::array<PCRE2_UCHAR, 256> message{};
      pcre2_get_error_message(code, message.data(), message.size());
      throw std::runtime_error(reinterpret_cast<const char*>(message.data()));
    }

    bool isMatch(int outcome)
    {
      if (outcome < PCRE2_ERROR_NOMATCH) throwRegexError(outcome);
      return outcome != PCRE2_ERROR_NOMATCH;
    }

    PCRE2_SPTR bytesOf(std::string_view text)
    {
      return reinterpret_cast<PCRE2_SPTR>(text.empty() ? "" : text.data());
    }
  }

  Regex::Regex(const std::string& expression, Case letters)
  {
    constexpr std::uint32_t as_in_javascript = PCRE2_DOLLAR_ENDONLY | PCRE2_ALT_BSUX | PCRE2_ALLOW_EMPTY_CLASS;
    const std::uint32_t flags = as_in_javascript | (letters == Case::Ignored ? PCRE2_CASELESS : 0);
    int error = 0;
    PCRE2_SIZE place = 0;
    code_ = {pcre2_compile(bytesOf(expression), expression.size(), flags, &error, &place, nullptr), pcre2_code_free};
    if (!code_) throwRegexError(error);
  }

  bool Regex::isIn(std::string_view text) const
  {
    const MatchData data(pcre2_match_data_create(1, nullptr), pcre2_match_data_free);
    thread_local std::vector<int> paths(std::size_t{1} << 16U);
    return isMatch(
        pcre2_dfa_match(code_.get(), bytesOf(text), text.size(), 0, PCRE2_DFA_SHORTEST, data.get(), nullptr, paths.data(), paths.size()));
  }

  std::optional<Regex::Groups> Regex::match_(std::string_view text, std::size_t from, bool whole) const
  {
    const MatchData data(pcre2_match_data_create_from_pattern(code_.get(), nullptr), pcre2_match_data_free);
    const std::uint32_t flags = whole ? PCRE2_ANCHORED | PCRE2_ENDANCHORED : PCRE2_NOTEMPTY;
    if (!isMatch(pcre2_match(code_.get(), bytesOf(text), text.size(), from, flags, data.get(), nullptr))) return std::nullopt;
    Groups groups(pcre2_get_ovector_count(data.get()));
    const PCRE2_SIZE* bounds = pcre2_get_ovector_pointer(data.get());
    for (std::size_t g = 0; g < groups.size(); ++g)
      if (bounds[2 * g] != PCRE2_UNSET) groups[g] = text.substr(bounds[2 * g], bounds[2 * g + 1] - bounds[2 * g]);
    return groups;
  }

  std::optional<Regex::Groups> Regex::matchWhole(std::string_view text) const
  {
    return match_(text, 0, true);
  }

  std::vector<Regex::Groups> Regex::findAll(std::string_view text) const
  {
    std::vector<Groups> found;
    std::size_t from = 0;
    while (std::optional<Groups> match = match_(text, from, false))
    {
      from = match->front().data() + match->front().size() - text.data();
      found.push_back(std::move(*match));
    }
    return found;
  }
}
