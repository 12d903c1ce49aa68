#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/io/text/Encoding.h>
#include <diffquant/io/text/InputStream.h>

#include <cstdint>

namespace DiffQuant
{
  /// The lines of a text file in UTF-8, with LF, CRLF or CR at their ends. The file is Unicode, or else Windows-1252, in which
  /// Excel saves text in the West.
  class LineReader
  {
  public:
    explicit LineReader(const std::string& path);

    /// The next line without its end, valid until the next call; false after the last.
    bool next(std::string_view& line);

    /// Before the first line is read: how the text begins.
    [[nodiscard]] std::string_view opening() const { return std::string_view(buffer_).substr(start_); }

    [[nodiscard]] const std::string& path() const { return stream_.path(); }
    /// Of the line last returned, from 1.
    [[nodiscard]] std::int64_t lineNumber() const { return line_number_; }
    /// Whether that line had a line break at its end.
    [[nodiscard]] bool lineEnded() const { return ended_; }
    /// "file, line 12".
    [[nodiscard]] std::string place() const { return placeOf(line_number_); }
    [[nodiscard]] std::string placeOf(std::int64_t line) const;
    [[nodiscard]] double shareRead() const { return stream_.shareRead(); }
    /// Warns if a line was not Unicode, since the code page is then a guess.
    void mentionEncoding(RunLog& log) const;

  private:
    bool refill_();
    bool append_(std::string_view bytes);
    [[nodiscard]] std::size_t findLineEnd_(std::size_t from);

    InputStream stream_;
    std::optional<WideDecoder> decoder_;
    std::string chunk_;
    std::string buffer_;
    std::size_t start_ = 0;
    std::size_t next_feed_ = 0; ///< The first LF at or after start_, if that is known; spares files with CR alone a search per line.
    std::string converted_;
    std::int64_t line_number_ = 0;
    bool after_return_ = false;
    bool ended_ = false;
  };
}
