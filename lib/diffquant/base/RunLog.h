#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include <map>

namespace DiffQuant
{
  /// How much a filter removed of each protein, or list of proteins. The empty name holds what has none or was not told apart.
  using RemovalTally = std::map<std::string, std::int64_t, std::less<>>;

  /// What a run tells its user, passed on as it happens and kept for the report. For use outside parallel loops.
  class RunLog
  {
  public:
    enum class Severity
    {
      Info,
      Warning
    };

    struct Message
    {
      Severity severity;
      std::string text;
    };

    /// One line of the account of what was left out.
    struct Removal
    {
      std::int64_t count;
      std::string unit;   ///< Plural: "features", "rows", "values", "proteins".
      std::string reason; ///< Completes "removed 12 features: ...", and names the option if one governs it.
      RemovalTally by_protein;

      /// "12 features", or "1 feature".
      [[nodiscard]] std::string amount() const;
    };

    std::function<void(const Message&)> on_message;
    std::function<void(const std::string& step, double share_done)> on_progress;

    template <typename... Arguments>
    void info(fmt::format_string<Arguments...> text, Arguments&&... arguments)
    {
      add_({Severity::Info, fmt::format(text, std::forward<Arguments>(arguments)...)});
    }

    template <typename... Arguments>
    void warn(fmt::format_string<Arguments...> text, Arguments&&... arguments)
    {
      add_({Severity::Warning, fmt::format(text, std::forward<Arguments>(arguments)...)});
    }

    /// Enters what a filter removed; a count of 0 is not entered.
    void removed(std::int64_t count, const std::string& unit, const std::string& reason);
    void removed(RemovalTally tally, const std::string& unit, const std::string& reason);

    void progress(const std::string& step, double share_done) const;

    /// parallelFor, showing progress under the name `step`.
    void forEach(const std::string& step, int count, const std::function<void(int)>& body) const;

    [[nodiscard]] const std::vector<Message>& messages() const { return messages_; }
    [[nodiscard]] const std::vector<Removal>& removals() const { return removals_; }

    /// The account in one sentence, for the error when too little is left; empty if nothing was removed.
    [[nodiscard]] std::string describeRemovals() const;

  private:
    void add_(Message message);

    std::vector<Message> messages_;
    std::vector<Removal> removals_;
  };
}
