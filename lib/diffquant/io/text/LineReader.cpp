#include <diffquant/base/Error.h>
#include <diffquant/base/Limits.h>
#include <diffquant/io/text/LineReader.h>

#include <algorithm>

namespace DiffQuant
{
  LineReader::LineReader(const std::string& path) : stream_(path), chunk_(std::size_t{1} << 18U, '\0')
  {
    const std::string_view start(chunk_.data(), stream_.read(chunk_));
    if (start.empty()) throw Error(Fault::FileEmpty, "The file {} is empty. Check the step that wrote it.", path);
    decoder_ = WideDecoder::forFile(start);
    append_(start);
    constexpr std::string_view byte_order_mark = "\uFEFF";
    if (buffer_.starts_with(byte_order_mark)) start_ = byte_order_mark.size();
  }

  std::string LineReader::placeOf(std::int64_t line) const
  {
    return fmt::format("{}, line {}", path(), line);
  }

  void LineReader::mentionEncoding(RunLog& log) const
  {
    if (!converted_.empty()) log.warn("{} is not Unicode and was read as Windows-1252. If names look garbled, save it as UTF-8.", path());
  }

  bool LineReader::refill_()
  {
    return append_({chunk_.data(), stream_.read(chunk_)});
  }

  /// False at the end of the file, where there are no bytes.
  bool LineReader::append_(std::string_view bytes)
  {
    const std::optional<std::string> decoded = decoder_ ? decoder_->decode(bytes) : std::string();
    if (!decoded)
      throw Error(Fault::FileCorrupt, "{} is UTF-16 text that is damaged or truncated after line {}. Save or copy it again.", path(),
                  line_number_);
    if (bytes.empty()) return false;
    buffer_.erase(0, start_);
    start_ = next_feed_ = 0;
    const std::size_t old_size = buffer_.size();
    buffer_ += decoder_ ? *decoded : bytes;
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
    ended_ = start_ + size < buffer_.size();
    after_return_ = buffer_[start_ + size] == '\r';
    start_ = std::min(start_ + size + 1, buffer_.size());
    ++line_number_;
    if (!isUtf8(line)) line = converted_ = toUtf8(line, "windows-1252");
    return true;
  }
}
