#include <diffquant/base/Error.h>
#include <diffquant/prepare/Exclusion.h>
#include <diffquant/stats/Parallel.h>

#include <regex>

namespace DiffQuant
{
  namespace
  {
    /// The default of the first release, which its INI files spell out. It took some real proteins for decoys.
    constexpr std::string_view first_default = R"((^|\|)(DECOY_|decoy_|REV_|rev_|XXX_|CON_|CONT_|Cont_|CONTAM_|contam_|CONTAMINANT_|cRAP))";

    using Test = std::function<bool(std::string_view)>;

    /// Ours has no repetition to be caught in, and backtracking is the faster way to try it.
    Test defaultTest()
    {
      return [regex = std::regex(default_exclusion, std::regex::nosubs)](std::string_view name) {
        return std::regex_search(name.begin(), name.end(), regex);
      };
    }

    /// Backtracking can take exponential time, and recurses once per character. With __polynomial, libstdc++ follows all paths at once
    /// instead. It would start anew at every character in a search, hence the match of the whole name.
    Test safeTest(const std::string& pattern)
    {
      try
      {
        [[maybe_unused]] const std::regex alone(pattern, std::regex::nosubs); // its brackets must not pair with those below
        const auto flags = std::regex::ECMAScript | std::regex::nosubs | std::regex_constants::__polynomial;
        return [regex = std::regex(R"([\s\S]*(?:)" + pattern + R"()[\s\S]*)", flags)](std::string_view name) {
          return std::regex_match(name.begin(), name.end(), regex);
        };
      }
      catch (const std::regex_error& error)
      {
        throw Error(Fault::BadOption, "-exclude '{}' is not a regular expression ({}). Put a backslash before brackets meant literally.",
                    pattern, error.what());
      }
    }
  }

  std::vector<bool> findExcluded(const NameTable& names, const std::string& pattern)
  {
    std::vector<char> excluded(names.size());
    if (!pattern.empty())
    {
      const Test matches = pattern == default_exclusion || pattern == first_default ? defaultTest() : safeTest(pattern);
      parallelFor(names.size(), [&](int id) { excluded[id] = matches(names[id]) ? 1 : 0; });
    }
    return {excluded.begin(), excluded.end()};
  }
}
