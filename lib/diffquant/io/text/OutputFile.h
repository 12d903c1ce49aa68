#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace DiffQuant
{
  /// A file that appears under its name whole or not at all: it is written under a temporary name and renamed by commit().
  /// A name ending in .gz is gzipped. Every failure is an Error.
  class OutputFile
  {
  public:
    explicit OutputFile(std::string path);
    /// Deletes what was not committed.
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    OutputFile& operator<<(std::string_view text);
    OutputFile& operator<<(char character);

    /// Brings all bytes to the disk. Finish every output of a run before committing any, so that a full disk changes none.
    void finish();
    void commit();

  private:
    void flush_();
    [[noreturn]] void fail_() const;

    struct Handle;
    std::string path_;
    std::string target_;
    std::string temporary_; ///< Empty for a device, a pipe or an open descriptor, which are written directly.
    std::string buffer_;
    std::unique_ptr<Handle> handle_;
  };

  /// Whether writing to `output` would change `other`. An empty name is no file, and a terminal or /dev/null loses nothing.
  [[nodiscard]] bool isSameFile(const std::string& output, const std::string& other);

  /// With `digits` significant digits, or as many as it takes to read the same double again if that is 0. Empty if not finite.
  [[nodiscard]] std::string formatNumber(double value, int digits = 10);
}
