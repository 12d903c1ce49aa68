#pragma once
// Which runs of the input a name in the design stands for.

#include <diffquant/model/Measurements.h>

#include <map>
#include <set>
#include <span>
#include <string_view>

namespace DiffQuant
{
  /// A file's name without folders and without the extensions of mass spectrometry files.
  [[nodiscard]] std::string runStem(std::string_view name);

  /// The stem without what MSFragger appends to its copy of a raw file, which FragPipe then gives to DIA-NN.
  [[nodiscard]] std::string rawFileStem(std::string_view name);

  /// That stem in lower case, with all punctuation alike, as R would spell it; a number without its leading zeros.
  [[nodiscard]] std::string looseRunName(std::string_view name);

  /// A run of the input: one column, or the channels of a file.
  struct InputRun
  {
    int block = 0;
    std::vector<int> columns;
    const InputColumn* first = nullptr;
  };

  [[nodiscard]] std::vector<InputRun> listRuns(const Measurements& measurements);

  using RunsByName = std::map<std::string, std::vector<int>>;

  /// Matches names as written, then by their stems, then loosely; a run once taken is not offered to a looser spelling.
  [[nodiscard]] RunsByName findRuns(const std::set<std::string>& names, std::span<const InputRun> runs);

  /// Names that the input has inside longer ones, with the same words around each.
  struct FramedNames
  {
    RunsByName runs;
    std::string pattern;   ///< "Reporter intensity NAME".
    std::string ambiguity; ///< Says which name fits two runs; empty if none does.
  };

  /// The prefix and suffix that find most of the names, as whole words. No runs if they find fewer than two, or just half of both sides.
  [[nodiscard]] FramedNames findFramedRuns(const std::set<std::string>& names, std::span<const InputRun> runs);
}
