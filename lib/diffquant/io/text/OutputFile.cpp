#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/text/OutputFile.h>
#include <diffquant/io/text/PendingFile.h>

#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <charconv>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <optional>
#include <utility>

namespace DiffQuant
{
  namespace fs = std::filesystem;

  namespace
  {
    /// The descriptor that a name such as /dev/stdout stands for; else -1. The shell may have opened a file there, to be appended to.
    int descriptorNamed(std::string_view path)
    {
      if (path == "/dev/stdout") return STDOUT_FILENO;
      if (path == "/dev/stderr") return STDERR_FILENO;
      for (const std::string_view folder : {"/dev/fd/", "/proc/self/fd/"})
        if (path.starts_with(folder) && path.size() < folder.size() + 9 && isWholeNumber(path.substr(folder.size())))
          return std::stoi(std::string(path.substr(folder.size())));
      return -1;
    }
  }

  bool isSameFile(const std::string& output, const std::string& other)
  {
    std::error_code ignored;
    if (output.empty() || other.empty() || fs::is_character_file(output, ignored)) return false;
    return fs::equivalent(output, other, ignored) ||
           fs::weakly_canonical(fs::absolute(output), ignored) == fs::weakly_canonical(fs::absolute(other), ignored);
  }

  struct OutputFile::Handle
  {
    int descriptor = -1;
    gzFile stream = nullptr; ///< On a copy of the descriptor, which is kept for fsync.
    std::optional<PendingFile> pending;
  };

  OutputFile::OutputFile(std::string path) : path_(std::move(path)), handle_(std::make_unique<Handle>())
  {
    std::error_code ignored;
    const fs::file_status status = fs::status(path_, ignored);
    if (const int given = descriptorNamed(path_); given >= 0) handle_->descriptor = fcntl(given, F_DUPFD_CLOEXEC, 0);
    else if (fs::exists(status) && !fs::is_regular_file(status)) handle_->descriptor = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    else
    {
      const fs::path target = fs::exists(status) ? fs::canonical(path_, ignored) : fs::path(path_); // a link stays a link
      target_ = target;
      for (int attempt = 0; handle_->descriptor < 0 && (attempt == 0 || errno == EEXIST); ++attempt)
      {
        temporary_ = target.parent_path() / fmt::format(".{}.{}-{}.tmp", target.filename().string().substr(0, 200), getpid(), attempt);
        handle_->descriptor = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
      }
    }
    if (handle_->descriptor < 0) fail_();
    if (!temporary_.empty()) handle_->pending.emplace(temporary_);
    if (fs::is_regular_file(status) && !temporary_.empty()) fs::permissions(temporary_, status.permissions(), ignored);
    handle_->stream = gzdopen(dup(handle_->descriptor), lowerCase(path_).ends_with(".gz") ? "wb" : "wbT");
  }

  OutputFile::~OutputFile()
  {
    if (handle_->stream != nullptr) gzclose(handle_->stream);
    close(handle_->descriptor);
    if (!temporary_.empty()) unlink(temporary_.c_str());
  }

  void OutputFile::fail_() const
  {
    throw Error(Fault::CannotWrite, "Cannot write {}: {}. Check that its folder exists, may be written to and has room.", path_,
                std::strerror(errno));
  }

  OutputFile& OutputFile::operator<<(std::string_view text)
  {
    buffer_ += text;
    if (buffer_.size() > std::size_t{1} << 18U) flush_();
    return *this;
  }

  OutputFile& OutputFile::operator<<(char character)
  {
    buffer_ += character;
    return *this;
  }

  void OutputFile::flush_()
  {
    if (gzfwrite(buffer_.data(), 1, buffer_.size(), handle_->stream) != buffer_.size()) fail_();
    buffer_.clear();
  }

  void OutputFile::finish()
  {
    if (handle_->stream == nullptr) return;
    flush_();
    if (gzclose(std::exchange(handle_->stream, nullptr)) != Z_OK) fail_();
    if (!temporary_.empty() && fsync(handle_->descriptor) != 0 && errno != EINVAL) fail_();
  }

  void OutputFile::commit()
  {
    finish();
    if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) fail_();
    temporary_.clear();
  }

  std::string formatNumber(double value, int digits)
  {
    if (!std::isfinite(value)) return {};
    if (value == 0) return "0"; // also for -0
    std::array<char, 32> text{};
    char* const last = text.data() + text.size();
    const auto written =
        digits > 0 ? std::to_chars(text.data(), last, value, std::chars_format::general, digits) : std::to_chars(text.data(), last, value);
    return {text.data(), written.ptr};
  }
}
