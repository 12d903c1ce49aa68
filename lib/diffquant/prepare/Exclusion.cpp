#include <diffquant/base/Error.h>
#include <diffquant/base/Regex.h>
#include <diffquant/prepare/Exclusion.h>
#include <diffquant/stats/Parallel.h>

namespace DiffQuant
{
  namespace
  {
    /// The default of the first release, which its INI files spell out. It took some real proteins for decoys.
    constexpr std::string_view first_default = R"((^|\|)(DECOY_|decoy_|REV_|rev_|XXX_|CON_|CONT_|Cont_|CONTAM_|contam_|CONTAMINANT_|cRAP))";
  }

  std::vector<bool> findExcluded(const NameTable& names, const std::string& pattern)
  {
    std::vector<char> excluded(names.size());
    if (pattern.empty()) return {excluded.begin(), excluded.end()};
    try
    {
      const Regex regex(pattern == first_default ? default_exclusion : pattern);
      parallelFor(names.size(), [&](int id) { excluded[id] = regex.isIn(names[id]) ? 1 : 0; });
    }
    catch (const std::runtime_error& error)
    {
      throw Error(Fault::BadOption, "-exclude '{}' is not a regular expression ({}). Put a backslash before brackets meant literally.",
                  pattern, error.what());
    }
    return {excluded.begin(), excluded.end()};
  }
}
