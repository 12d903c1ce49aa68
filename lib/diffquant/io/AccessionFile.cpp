#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/AccessionFile.h>
#include <diffquant/io/text/LineReader.h>

namespace DiffQuant
{
  namespace
  {
    void addAccessions(std::string_view line, std::vector<std::string>& accessions)
    {
      if (line.starts_with('#')) return;
      std::string text(line);
      for (char& c : text)
        if (c == '\t' || c == ',' || c == '"') c = ';';
      for (std::string& accession : split(text, ';')) accessions.push_back(std::move(accession));
    }
  }

  std::vector<std::string> readAccessionFile(const std::string& path, const TablesInMemory& tables)
  {
    std::vector<std::string> accessions;
    if (tables.contains(path))
    {
      const std::unique_ptr<TableRows> table = tables.at(path).open({});
      while (table->nextRow())
        for (int c = 0; c < std::ssize(table->header()); ++c) addAccessions(table->text(c), accessions);
    }
    else
    {
      LineReader lines(path);
      for (std::string_view line; lines.next(line);) addAccessions(line, accessions);
    }
    if (accessions.empty()) throw Error(Fault::FileEmpty, "{} lists no accession. Write one per line.", path);
    return accessions;
  }
}
