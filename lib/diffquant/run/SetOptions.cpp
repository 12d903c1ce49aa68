#include <diffquant/base/Error.h>
#include <diffquant/io/SetFile.h>
#include <diffquant/run/SetOptions.h>

namespace DiffQuant
{
  OptionList bindSetOptions(SetOptions& options)
  {
    return scoped(Option::Scope::Question,
                  {Option::files("in_sets", options.files, {"gmt", "txt"},
                                 "Pathways or other sets to test, as GMT files of genes, accessions or sites."),
                   Option::of("set_size", options.sizes, "<least> <most>", "Measured members that a set needs, and may have.").advanced()});
  }

  std::optional<ProteinSets> loadSets(const SetOptions& options, RunLog& log)
  {
    const std::vector<int>& sizes = options.sizes;
    if (sizes.size() != 2 || sizes.front() < 1 || sizes.back() < sizes.front())
      throw Error(Fault::BadOption, "-set_size needs two numbers, the fewest and the most measured members of a set, such as 5 500.");
    if (!options.files.empty()) return readSetFiles(options.files, log);
    if (sizes != SetOptions().sizes) log.warn("-set_size has no effect without -in_sets.");
    return std::nullopt;
  }
}
