#include <diffquant/base/Error.h>
#include <diffquant/base/Limits.h>
#include <diffquant/io/text/InputStream.h>

#include <zlib.h>

#include <algorithm>
#include <cstring>
#include <filesystem>

namespace DiffQuant
{
  struct InputStream::File
  {
    std::unique_ptr<gzFile_s, int (*)(gzFile)> handle{nullptr, gzclose};
    std::uintmax_t size = 0;
    std::size_t delivered = 0;
  };

  InputStream::InputStream(std::string path) : path_(std::move(path)), file_(std::make_unique<File>())
  {
    std::error_code ignored;
    if (!std::filesystem::exists(path_, ignored))
      throw Error(Fault::FileNotFound, "The file {} does not exist. Check its name and folder.", path_);
    if (!std::filesystem::is_regular_file(path_, ignored))
      throw Error(Fault::FileNotReadable, "{} is a folder, a pipe or a device. Name an ordinary file.", path_);
    file_->handle.reset(gzopen(path_.c_str(), "rb"));
    if (!file_->handle)
      throw Error(Fault::FileNotReadable, "The file {} cannot be read ({}). Check its permissions.", path_, std::strerror(errno));
    gzbuffer(file_->handle.get(), 1U << 16U);
    file_->size = std::filesystem::file_size(path_, ignored);
  }

  InputStream::~InputStream() = default;

  std::size_t InputStream::read(std::span<char> buffer)
  {
    gzFile handle = file_->handle.get();
    const std::size_t count = gzfread(buffer.data(), 1, buffer.size(), handle);
    int status = Z_OK;
    gzerror(handle, &status);
    if (status == Z_ERRNO) throw Error(Fault::FileNotReadable, "The file {} cannot be read ({}).", path_, std::strerror(errno));
    if (status != Z_OK)
      throw Error(Fault::FileCorrupt, "The gzip file {} is {} after {} bytes. Copy or download it again.", path_,
                  status == Z_BUF_ERROR ? "truncated" : "damaged", gzoffset(handle));
    file_->delivered += count;
    if (file_->delivered > Limits::gzip_free_bytes && file_->delivered / Limits::gzip_ratio > static_cast<std::size_t>(gzoffset(handle)))
      throw Error(Fault::FileCorrupt,
                  "The gzip file {} expands more than the limit of {}-fold, which no real study does. If you trust it, unpack it first.",
                  path_, Limits::gzip_ratio);
    return count;
  }

  double InputStream::shareRead() const
  {
    return file_->size == 0 ? 1 : std::min(1.0, static_cast<double>(gzoffset(file_->handle.get())) / static_cast<double>(file_->size));
  }
}
