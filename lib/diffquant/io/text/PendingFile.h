#pragma once
// Temporary files that must not outlive the process, even if a signal ends it and no destructor runs.

#include <string>

namespace DiffQuant
{
  /// Lists a file for as long as the object lives.
  class PendingFile
  {
  public:
    explicit PendingFile(const std::string& path);
    ~PendingFile();
    PendingFile(const PendingFile&) = delete;
    PendingFile& operator=(const PendingFile&) = delete;

  private:
    int slot_ = -1;
  };

  /// From now on, the signals that ask a program to end first delete the listed files. For a main(): a library leaves signals to its host.
  void deletePendingFilesOnSignals();
}
