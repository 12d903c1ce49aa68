#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/AccessionFile.h>
#include <diffquant/io/text/LineReader.h>

namespace DiffQuant
{
  std::vector<std::string> readAccessionFile(const std::string& path)
  {
    std::vector<std::string> accessions;
    LineReader lines(path);
    for (std::string_view line; lines.next(line);)
    {
      if (line.starts_with('#')) continue;
      std::string text(line);
      for (char& c : text)
        if (c == '\t' || c == ',' || c == '"') c = ';';
      for (std::string& accession : split(text, ';')) accessions.push_back(std::move(accession));
    }
    if (accessions.empty()) throw Error(Fault::FileEmpty, "{} lists no accession. Write one per line.", path);
    return accessions;
  }
}
