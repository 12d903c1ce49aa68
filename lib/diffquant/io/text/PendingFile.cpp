#include <diffquant/io/text/PendingFile.h>

#include <unistd.h>

#include <array>
#include <atomic>
#include <climits>
#include <csignal>

namespace DiffQuant
{
  namespace
  {
    /// A handler may run on any thread at any time, so it reads only memory that is never freed.
    struct Slot
    {
      std::atomic<bool> taken;
      std::atomic<bool> listed;
      std::array<char, PATH_MAX> path;
    };

    std::array<Slot, 32> slots; // more than any tool has outputs

    void deleteAndEnd(int number)
    {
      for (const Slot& slot : slots)
        if (slot.listed) unlink(slot.path.data());
      std::signal(number, SIG_DFL);
      std::raise(number);
    }
  }

  PendingFile::PendingFile(const std::string& path)
  {
    for (std::size_t s = 0; s < slots.size() && slot_ < 0 && path.size() < PATH_MAX; ++s)
    {
      if (slots[s].taken.exchange(true)) continue;
      slots[s].path[path.copy(slots[s].path.data(), path.size())] = '\0';
      slots[s].listed = true;
      slot_ = static_cast<int>(s);
    }
  }

  PendingFile::~PendingFile()
  {
    if (slot_ < 0) return;
    slots[slot_].listed = false;
    slots[slot_].taken = false;
  }

  void deletePendingFilesOnSignals()
  {
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE})
      if (std::signal(number, deleteAndEnd) == SIG_IGN) std::signal(number, SIG_IGN); // as under nohup
  }
}
