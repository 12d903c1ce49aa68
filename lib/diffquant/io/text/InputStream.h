#pragma once

#include <memory>
#include <span>
#include <string>

namespace DiffQuant
{
  /// The bytes of a file, unpacked if it is gzipped.
  class InputStream
  {
  public:
    /// @throws Error if the file is absent or unreadable.
    explicit InputStream(std::string path);
    ~InputStream();
    InputStream(const InputStream&) = delete;
    InputStream& operator=(const InputStream&) = delete;

    /// Fills the buffer, except at the end of the file. @throws Error if gzip data are damaged, cut short or expand beyond the limit.
    std::size_t read(std::span<char> buffer);

    [[nodiscard]] const std::string& path() const { return path_; }
    /// Of the file's size on disk, from 0 to 1.
    [[nodiscard]] double shareRead() const;

  private:
    struct File;
    std::string path_;
    std::unique_ptr<File> file_;
  };
}
