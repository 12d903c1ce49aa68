#include <diffquant/io/xlsx/Zip.h>

#include <zip.h>

#include <memory>
#include <new>
#include <tuple>

namespace DiffQuant
{
  namespace
  {
    using ZipSource = std::unique_ptr<zip_source_t, decltype(&zip_source_free)>;

    /// All is in memory, so nothing else can go wrong.
    void requireMemory(bool done)
    {
      if (!done) throw std::bad_alloc();
    }

    void addEntry(zip_t* archive, const ZipEntry& entry)
    {
      constexpr zip_uint16_t first_day = 33; // 1 January 1980
      constexpr zip_uint32_t effort = 3;     // of 9, which takes ten times as long
      ZipSource source(zip_source_buffer(archive, entry.content.data(), entry.content.size(), 0), zip_source_free);
      const zip_int64_t index = zip_file_add(archive, entry.name.c_str(), source.get(), 0);
      requireMemory(index >= 0);
      std::ignore = source.release(); // the archive owns it
      requireMemory(zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, effort) == 0);
      requireMemory(zip_file_set_dostime(archive, index, 0, first_day, 0) == 0);
    }
  }

  std::string zipped(std::span<const ZipEntry> entries)
  {
    const ZipSource bytes(zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
    std::unique_ptr<zip_t, decltype(&zip_discard)> archive(zip_open_from_source(bytes.get(), ZIP_TRUNCATE, nullptr), zip_discard);
    requireMemory(archive != nullptr);
    zip_source_keep(bytes.get());
    for (const ZipEntry& entry : entries) addEntry(archive.get(), entry);
    requireMemory(zip_close(archive.get()) == 0);
    std::ignore = archive.release(); // closing has freed it

    zip_stat_t status;
    requireMemory(zip_source_stat(bytes.get(), &status) == 0 && zip_source_open(bytes.get()) == 0);
    std::string content(status.size, '\0');
    requireMemory(zip_source_read(bytes.get(), content.data(), content.size()) == std::ssize(content));
    return content;
  }
}
