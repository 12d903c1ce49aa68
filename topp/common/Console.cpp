#include "Console.h"

#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>

#include <unistd.h>

#include <algorithm>
#include <iostream>

namespace DiffQuant
{
  void Console::copyTo(const std::string& log_path)
  {
    file_.open(log_path, std::ios::app);
    if (!file_) throw Error(Fault::CannotWrite, "Cannot write the log {}. Check that its folder exists and may be written to.", log_path);
  }

  void Console::print(std::ostream& stream, std::string text)
  {
    std::ranges::replace_if(text, isControl, ' '); // a file's text must not steer the terminal
    clearProgress_();
    stream << text << '\n' << std::flush;
    if (file_.is_open()) file_ << text << '\n' << std::flush;
  }

  void Console::progress(const std::string& step, double share)
  {
    const auto now = std::chrono::steady_clock::now();
    if (step != step_) std::tie(step_, due_) = std::pair(step, now + std::chrono::seconds(1));
    if (share >= 1) clearProgress_();
    if (share >= 1 || now < due_) return;
    const bool terminal = isatty(STDOUT_FILENO) != 0;
    std::cout << fmt::format("{}{}: {:.0f} %{}", terminal ? "\r" : "", step, 100 * share, terminal ? "" : "\n") << std::flush;
    shown_ = terminal;
    due_ = now + std::chrono::milliseconds(terminal ? 200 : 5000);
  }

  void Console::clearProgress_()
  {
    if (shown_) std::cout << "\r\x1b[K" << std::flush;
    shown_ = false;
  }
}
