#include <diffquant/base/RunLog.h>
#include <diffquant/stats/Parallel.h>

#include <atomic>
#include <thread>

namespace DiffQuant
{
  std::string RunLog::Removal::amount() const
  {
    const bool regular = unit.ends_with('s') && unit.find(' ') == std::string::npos;
    return fmt::format("{} {}", count, count == 1 && regular ? unit.substr(0, unit.size() - 1) : unit);
  }

  void RunLog::add_(Message message)
  {
    stopIfAsked();
    if (on_message) on_message(message);
    messages_.push_back(std::move(message));
  }

  void RunLog::removed(std::int64_t count, const std::string& unit, const std::string& reason)
  {
    removed(RemovalTally{{"", count}}, unit, reason);
  }

  void RunLog::removed(RemovalTally tally, const std::string& unit, const std::string& reason)
  {
    std::int64_t count = 0;
    for (const auto& [protein, part] : tally) count += part;
    if (count == 0) return;
    removals_.push_back({count, unit, reason, std::move(tally)});
    info("Removed {}: {}.", removals_.back().amount(), reason);
  }

  void RunLog::progress(const std::string& step, double share_done) const
  {
    stopIfAsked();
    if (on_progress) on_progress(step, share_done);
  }

  void RunLog::forEach(const std::string& step, int count, const std::function<void(int)>& body) const
  {
    const std::thread::id caller = std::this_thread::get_id();
    std::atomic<int> done = 0;
    int next_report = 0;
    const auto counted = [&](int i) {
      body(i);
      const int so_far = done.fetch_add(1, std::memory_order_relaxed);
      if (std::this_thread::get_id() != caller || so_far < next_report) return;
      next_report = so_far + count / 100 + 1;
      progress(step, static_cast<double>(so_far) / count);
    };
    parallelFor(count, counted);
    progress(step, 1);
  }

  std::string RunLog::describeRemovals() const
  {
    std::string text;
    for (const Removal& removal : removals_)
      text += fmt::format("{}{} ({})", text.empty() ? " The filters removed " : "; ", removal.amount(), removal.reason);
    return text.empty() ? text : text + ".";
  }
}
