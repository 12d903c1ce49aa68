#pragma once
// The page may be mailed, and folders tell of users, patients and projects.

#include <diffquant/report/Report.h>

#include <set>

namespace DiffQuant::Report
{
  class FolderRemover
  {
  public:
    /// Learns the folders of the input files, and of whatever looks like a path among the runs' names and the design's cells.
    /// A condition is never a path.
    FolderRemover(const Invocation& run, std::span<const std::string> conditions);

    [[nodiscard]] std::string operator()(std::string_view text) const;

  private:
    void learn_(std::string_view path);
    /// The length of the longest known folder that `text` starts with, or 0.
    [[nodiscard]] std::size_t folderAtStart_(std::string_view text) const;

    std::set<std::string, std::less<>> folders_; ///< With their last separator.
    std::size_t longest_ = 0;
  };
}
