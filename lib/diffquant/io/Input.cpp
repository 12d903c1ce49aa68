#include <diffquant/base/Error.h>
#include <diffquant/base/Regex.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/ForeignFormats.h>
#include <diffquant/io/consensus/ConsensusXmlReader.h>
#include <diffquant/io/mztab/MzTabReader.h>
#include <diffquant/io/table/FeatureTable.h>
#include <diffquant/io/table/ParquetTable.h>
#include <diffquant/io/table/PerseusMatrix.h>
#include <diffquant/io/table/TransposedTable.h>
#include <diffquant/io/table/Workbook.h>
#include <diffquant/io/text/LineReader.h>

namespace DiffQuant
{
  FileKind detectFileKind(const std::string& path)
  {
    refuseForeignFolder(path);
    if (isParquet(path)) return FileKind::Table;
    std::string start(std::size_t{1} << 14U, '\0');
    start.resize(InputStream(path).read(start));
    refuseForeignBytes(path, start);
    if (isWorkbook(path)) return FileKind::Table;
    const LineReader lines(path);
    const std::string_view text = trim(lines.opening().substr(0, start.size()));
    if (text.starts_with('<')) return FileKind::ConsensusXml;
    static const Regex metadata(R"((^|[\r\n])[ "]{0,9}MTD[ "]{0,9}[\t,;][ "]{0,9}(mzTab-|ms_run\[))"); // MTD is a gene too
    return metadata.isIn(text) ? FileKind::MzTab : FileKind::Table;
  }

  void refuseTableOptions(const std::string& path, const ReadOptions& options)
  {
    const std::initializer_list<std::pair<const char*, bool>> given{
        {"-in_protein_groups", !options.protein_groups.empty()},
        {"-protein_column", !options.protein_column.empty()},
        {"-intensity_column", !options.intensity_column.empty()},
        {"-max_qvalue", options.max_qvalue != default_max_qvalue},
        {"-max_channel_qvalue", options.max_channel_qvalue != default_max_qvalue},
        {"-intensities", options.scale != IntensityScale::Auto},
        {"-decimal_mark", options.decimal_mark != 0},
        {"-sheet", !options.sheet.empty()},
        {"-transposed", options.transposed},
        {"-keep_columns", !options.keep_columns.empty()}};
    for (const auto& [option, is_given] : given)
      if (is_given)
        throw Error(Fault::BadOption, "{} applies to tables, and {} is a consensusXML or mzTab file. Leave it out{}.", option, path,
                    std::string_view(option).ends_with("qvalue") ? "; OpenMS's IDFilter filters identifications" : "");
  }

  Input readTable(const TableSource& source, const ReadOptions& options, RunLog& log)
  {
    if (options.transposed) return readTransposedTable(source, options, log);
    if (isPerseusMatrix(source)) return readPerseusMatrix(source, options, log);
    return readFeatureTable(source, options, log);
  }

  Input readInput(const std::string& path, const ReadOptions& options, RunLog& log)
  {
    const FileKind kind = options.tables.contains(path) ? FileKind::Table : detectFileKind(path);
    if (kind == FileKind::Table) return readTable(tableInFile(path, options.sheet, options.tables), options, log);
    refuseTableOptions(path, options);
    return kind == FileKind::MzTab ? readMzTab(path, log) : Input{readConsensusXml(path, log), {}};
  }
}
