#include <diffquant/base/Ascii.h>
#include <diffquant/design/RunMatching.h>
#include <diffquant/report/Folders.h>

#include <algorithm>

namespace DiffQuant::Report
{
  namespace
  {
    constexpr std::string_view separators = "/\\";

    /// A condition such as wt/ko or a ratio H/L is none.
    bool looksLikePath(std::string_view text)
    {
      const bool rooted = text.find_first_of("/\\~") == 0 || text.starts_with("./") || text.starts_with("../");
      const bool on_a_drive = text.find(":/") != std::string_view::npos || text.find('\\') != std::string_view::npos;
      const bool has_extension = !text.ends_with(runStem(text));
      return rooted || on_a_drive || has_extension;
    }
  }

  FolderRemover::FolderRemover(const Invocation& run, std::span<const std::string> conditions)
  {
    const auto names_condition = [&](const std::string& cell) {
      return std::ranges::any_of(conditions, [&](const std::string& condition) { return condition.find(cell) != std::string::npos; });
    };
    for (const std::string& path : run.inputs) learn_(path);
    for (const std::string& name : run.run_names)
      if (looksLikePath(name)) learn_(name);
    for (const std::vector<std::string>& row : run.design.rows)
      for (const std::string& cell : row)
        if (looksLikePath(cell) && !names_condition(cell)) learn_(cell);
  }

  void FolderRemover::learn_(std::string_view path)
  {
    const std::size_t end = path.find_last_of(separators, path.find_last_not_of(separators));
    if (end == std::string_view::npos) return;
    folders_.emplace(path.substr(0, end + 1));
    longest_ = std::max(longest_, end + 1);
  }

  std::size_t FolderRemover::folderAtStart_(std::string_view text) const
  {
    text = text.substr(0, longest_);
    for (std::size_t end = text.size(); end > 0; --end)
      if (separators.find(text[end - 1]) != std::string_view::npos && folders_.contains(text.substr(0, end))) return end;
    return 0;
  }

  std::string FolderRemover::operator()(std::string_view text) const
  {
    if (text.find_first_of(separators) == std::string_view::npos) return std::string(text);
    std::string kept;
    for (std::size_t at = 0; at < text.size();)
    {
      const bool starts_word = at == 0 || !isLetterOrDigit(text[at - 1]);
      const std::size_t folder = starts_word ? folderAtStart_(text.substr(at)) : 0;
      if (folder == 0) kept += text[at++];
      at += folder;
    }
    return kept;
  }
}
