#include <diffquant/base/Error.h>
#include <diffquant/base/Limits.h>
#include <diffquant/io/text/Encoding.h>
#include <diffquant/io/text/LineReader.h>

#include <algorithm>

namespace DiffQuant
{
  LineReader::LineReader(const std::string& path) : stream_(path), chunk_(std::size_t{1} << 18U, '\0')
  {
    if (!refill_()) throw Error(Fault::FileEmpty, "The file {} is empty. Check the step that wrote it.", path);
  }

  std::string LineReader::placeOf(std::int64_t line) const
  {
    return fmt::format("{}, line {}", path(), line);
  }

  void LineReader::mentionEncoding(RunLog& log) const
  {
    if (!converted_.empty()) log.warn("{} is not Unicode and was read as Windows-1252. If names look garbled, save it as UTF-8.", path());
  }

  std::size_t LineReader::detectUnits_(std::string_view start)
  {
    const bool wide = start.size() >= 2 && (start[0] == '\0') != (start[1] == '\0');
    if (start.starts_with("\xFF\xFE") || (wide && start[1] == '\0')) units_ = Units::Utf16Little;
    else if (start.starts_with("\xFE\xFF") || wide) units_ = Units::Utf16Big;
    else units_ = Units::Bytes;
    if (units_ != Units::Bytes) return wide ? 0 : 2;
    return start.starts_with("\xEF\xBB\xBF") ? 3 : 0;
  }

  void LineReader::appendUtf16_(std::string_view bytes)
  {
    if (bytes.size() % 2 == 1)
      throw Error(Fault::FileCorrupt, "{} ends within a UTF-16 character: it is truncated. Save or copy it again.", path());
    const std::size_t high = units_ == Units::Utf16Big ? 0 : 1;
    std::u16string text = std::move(pending_);
    for (std::size_t i = 0; i < bytes.size(); i += 2)
      text += static_cast<char16_t>(static_cast<unsigned char>(bytes[i + high]) * 256 + static_cast<unsigned char>(bytes[i + 1 - high]));
    const std::size_t whole = text.size() - (!text.empty() && (text.back() & 0xFC00U) == 0xD800 ? 1 : 0);
    pending_ = text.substr(whole);
    appendUtf16(buffer_, std::u16string_view(text).substr(0, whole));
  }

  bool LineReader::refill_()
  {
    std::string_view bytes(chunk_.data(), stream_.read(chunk_));
    if (bytes.empty()) return false;
    if (units_ == Units::Unknown) bytes.remove_prefix(detectUnits_(bytes));
    buffer_.erase(0, start_);
    start_ = next_feed_ = 0;
    const std::size_t old_size = buffer_.size();
    if (units_ == Units::Bytes) buffer_ += bytes;
    else appendUtf16_(bytes);
    if (buffer_.find('\0', old_size) != std::string::npos)
      throw Error(Fault::FileCorrupt,
                  "{} holds binary data after line {}: it is damaged, or not a text file. Export it as tab- or comma-separated text.",
                  path(), line_number_);
    return true;
  }

  std::size_t LineReader::findLineEnd_(std::size_t from)
  {
    const std::string_view text = buffer_;
    if (next_feed_ <= from) next_feed_ = std::min(text.find('\n', from), text.size());
    return std::min(text.substr(0, next_feed_).find('\r', from), next_feed_);
  }

  bool LineReader::next(std::string_view& line)
  {
    if (start_ == buffer_.size()) refill_();
    if (after_return_ && start_ < buffer_.size() && buffer_[start_] == '\n') ++start_;
    std::size_t size = findLineEnd_(start_) - start_;
    while (start_ + size == buffer_.size() && size <= Limits::line_bytes && refill_()) size = findLineEnd_(size) - start_;
    if (size > Limits::line_bytes)
      throw Error(Fault::FileCorrupt, "{}, line {} is longer than the limit of 64 MiB. Check that this is the right file.", path(),
                  line_number_ + 1);
    if (start_ == buffer_.size()) return false;
    line = std::string_view(buffer_).substr(start_, size);
    after_return_ = buffer_[start_ + size] == '\r';
    start_ = std::min(start_ + size + 1, buffer_.size());
    ++line_number_;
    if (!isUtf8(line)) line = converted_ = fromWindows1252(line);
    return true;
  }
}
