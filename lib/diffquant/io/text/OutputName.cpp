#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/text/OutputName.h>

#include <algorithm>
#include <filesystem>

namespace DiffQuant
{
  void refuseMisleadingName(const std::string& path, std::span<const std::string> formats, const std::string& option)
  {
    static const std::vector<std::string> known =
        split("csv tsv tab rnk mztab html htm xlsx xlsm xlsb xls ods parquet feather json xml consensusxml h5 h5ad rds rdata pdf docx png "
              "svg zip bz2 xz zst 7z tar",
              ' ');
    static const std::vector<std::pair<std::string, std::string>> also_fit{
        {"tsv", "tab"}, {"tsv", "rnk"}, {"mztab", "tsv"}, {"mztab", "tab"}, {"html", "htm"}};
    std::filesystem::path name = lowerCase(path);
    if (name.extension() == ".gz") name = name.stem();
    const std::string ending = name.has_extension() ? name.extension().string().substr(1) : "";
    const auto fits = [&](const std::string& format) {
      return ending == lowerCase(format) || std::ranges::count(also_fit, std::pair(lowerCase(format), ending)) > 0;
    };
    if (findName(known, ending) >= 0 && std::ranges::none_of(formats, fits))
      throw Error(Fault::BadOption, "{} does not write the format that the name {} promises. Give a name that ends in .{}.", option, path,
                  join(formats, " or ."));
  }
}
