#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/text/OutputName.h>

#include <algorithm>
#include <filesystem>

namespace DiffQuant
{
  void checkOutputName(const std::string& path, std::span<const std::string> formats, const std::string& option, RunLog& log)
  {
    static const std::vector<std::string> workbooks = split("xlsx xlsm xlsb ods", ' ');
    static const std::vector<std::string> others = split("csv tsv tab rnk mztab html htm xls parquet json xml consensusxml pdf zip", ' ');
    static const std::vector<std::pair<std::string, std::string>> also_fit{
        {"tsv", "tab"}, {"tsv", "rnk"}, {"mztab", "tsv"}, {"mztab", "tab"}, {"html", "htm"}};
    std::filesystem::path name = lowerCase(path);
    if (name.extension() == ".gz") name = name.stem();
    const std::string ending = name.has_extension() ? name.extension().string().substr(1) : "";
    const auto fits = [&](const std::string& format) {
      return ending == lowerCase(format) || std::ranges::count(also_fit, std::pair(lowerCase(format), ending)) > 0;
    };
    if (std::ranges::any_of(formats, fits)) return;
    const std::string message = fmt::format("{} does not write the format that the name {} promises. Give a name that ends in .{}.", option,
                                            path, join(formats, " or ."));
    if (findName(workbooks, ending) >= 0) throw Error(Fault::BadOption, "{}", message);
    if (findName(others, ending) >= 0) log.warn("{}", message);
  }
}
