#pragma once

#include <chrono>
#include <fstream>
#include <string>

namespace DiffQuant
{
  /// Prints messages, copies them to the -log file, and shows how far a step is once it has taken a second.
  class Console
  {
  public:
    /// @throws Error if it cannot be written.
    void copyTo(const std::string& log_path);
    void print(std::ostream& stream, std::string text);
    void progress(const std::string& step, double share);

  private:
    void clearProgress_();

    std::ofstream file_;
    std::string step_;
    std::chrono::steady_clock::time_point due_;
    bool shown_ = false;
  };
}
