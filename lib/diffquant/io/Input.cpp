#include <diffquant/base/Error.h>
#include <diffquant/io/ForeignFormats.h>
#include <diffquant/io/consensus/ConsensusXmlReader.h>
#include <diffquant/io/mztab/MzTabReader.h>
#include <diffquant/io/table/FeatureTable.h>
#include <diffquant/io/table/ParquetTable.h>
#include <diffquant/io/text/InputStream.h>

namespace DiffQuant
{
  FileKind detectFileKind(const std::string& path)
  {
    refuseForeignFolder(path);
    if (isParquet(path)) return FileKind::Table;
    std::string start(std::size_t{1} << 14U, '\0');
    start.resize(InputStream(path).read(start));
    refuseForeignBytes(path, start);
    std::erase_if(start, [](char c) { return c <= 0 || c > '~' || c == ' ' || c == '"'; }); // byte-order marks, UTF-16, quotes
    start.erase(0, start.find_first_not_of("\t\r\n"));
    if (start.starts_with('<')) return FileKind::ConsensusXml;
    for (const char* line : {"\nMTD\t", "\rMTD\t", "\nMTD,", "\nMTD;"})
      if (start.starts_with(line + 1) || start.find(line) != std::string::npos) return FileKind::MzTab;
    return FileKind::Table;
  }

  void refuseTableOptions(const std::string& path, const ReadOptions& options)
  {
    const char* given = !options.protein_groups.empty()                    ? "-in_protein_groups"
                        : !options.protein_column.empty()                  ? "-protein_column"
                        : !options.intensity_column.empty()                ? "-intensity_column"
                        : options.max_qvalue != default_max_qvalue         ? "-max_qvalue"
                        : options.max_channel_qvalue != default_max_qvalue ? "-max_channel_qvalue"
                        : options.scale != IntensityScale::Auto            ? "-intensities"
                                                                           : nullptr;
    if (given != nullptr)
      throw Error(Fault::BadOption,
                  "{} applies to tables, and {} is a consensusXML or mzTab file. Leave it out; OpenMS's IDFilter filters identifications.",
                  given, path);
  }

  Input readInput(const std::string& path, const ReadOptions& options, RunLog& log)
  {
    const FileKind kind = detectFileKind(path);
    if (kind == FileKind::Table) return readFeatureTable(path, options, log);
    refuseTableOptions(path, options);
    return kind == FileKind::MzTab ? readMzTab(path, log) : Input{readConsensusXml(path, log), {}};
  }
}
