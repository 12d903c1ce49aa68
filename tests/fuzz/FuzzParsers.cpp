// libFuzzer's entry to the parsers written here. DIFFQUANT_FUZZ_TARGET chooses one; tests/fuzz/run.sh runs them all.
// An Error is the right answer to bad input. Anything else is a finding.

#include <simulator/Simulator.h>

#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/design/DesignCheck.h>
#include <diffquant/design/ResolveDesign.h>
#include <diffquant/design/Template.h>
#include <diffquant/io/AccessionFile.h>
#include <diffquant/io/DesignFile.h>
#include <diffquant/io/Fasta.h>
#include <diffquant/io/consensus/ConsensusXmlReader.h>
#include <diffquant/io/mztab/MzTabReader.h>
#include <diffquant/io/table/FeatureTable.h>
#include <diffquant/io/table/TableRows.h>
#include <diffquant/model/ModifiedPeptide.h>
#include <diffquant/prepare/InputChecks.h>
#include <diffquant/prepare/Prepare.h>

#include <sys/mman.h>
#include <unistd.h>
#include <zip.h>

#include <map>

using namespace DiffQuant;

namespace
{
  /// The path of a file in memory with this content.
  std::string asFile(std::string_view bytes)
  {
    static const int file = memfd_create("input", 0);
    if (ftruncate(file, 0) != 0 || pwrite(file, bytes.data(), bytes.size(), 0) != std::ssize(bytes)) std::abort();
    return "/proc/self/fd/" + std::to_string(file);
  }

  /// What a reader accepts must also be safe for the steps after it.
  void prepare(Input input, RunLog& log)
  {
    DesignTable table = makeDesignTemplate(input.measurements, input.design, log);
    for (int row = 0; row < length(table.rows) && !input.design; ++row)
      table.rows[row][findName(table.columns, "condition")] = row % 2 == 0 ? "A" : "B";
    Design design = resolveDesign(table, input.measurements, {}, log);
    screenInput(input.measurements, design, 0, log);
    static_cast<void>(prepareStudy(std::move(input.measurements), design, {.exclude = ""}, log));
  }

  void fuzzDesign(std::string_view bytes, RunLog& log)
  {
    static const std::vector studies{Testing::simulate({.proteins = 2}), Testing::simulate({.proteins = 2, .replicates = 2, .plexes = 2})};
    const Measurements& data = studies[bytes.size() % 2].measurements;
    const DesignTable table = readDesignFile(asFile(bytes), log);
    prepare({data, table}, log);
  }

  /// The first line is the XML of the shared strings, and the rest that of a sheet. A mutated archive would only fail its check sums.
  void fuzzWorkbook(std::string_view bytes, RunLog& log)
  {
    static const std::string path = fmt::format("workbook-{}.xlsx", getpid());
    zip_t* archive = zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
    const auto add = [&](const char* name, std::string_view xml) {
      zip_file_add(archive, name, zip_source_buffer(archive, xml.data(), xml.size(), 0), 0);
    };
    const std::size_t end = std::min(bytes.find('\n'), bytes.size());
    add("xl/sharedStrings.xml", bytes.substr(0, end));
    add("xl/worksheets/sheet1.xml", trim(bytes.substr(end)));
    if (zip_close(archive) != 0) std::abort();
    static_cast<void>(readDesignFile(path, log));
  }

  void fuzzContrast(std::string_view bytes, RunLog& /*log*/)
  {
    std::vector<std::string> lines = split(bytes, '\n');
    if (lines.empty()) return;
    static_cast<void>(parseContrast(lines.front(), {lines.begin() + 1, lines.end()}));
  }

  /// A peptide's name, and its probabilities.
  void fuzzPeptide(std::string_view bytes, RunLog& /*log*/)
  {
    const std::size_t end = std::min(bytes.find('\n'), bytes.size());
    const Modification phospho("");
    const ModifiedPeptide peptide = readModifiedPeptide(bytes.substr(0, end), phospho);
    if (!peptide.positions.empty() && (peptide.positions.front() < 0 || peptide.positions.back() >= length(peptide.residues))) std::abort();
    static_cast<void>(probabilityOfSites(trim(bytes.substr(end)), peptide, phospho));
  }

  void fuzzFasta(std::string_view bytes, RunLog& log)
  {
    Catalog catalog;
    for (const char* accession : {"P12345", "sp|P12345-2|NAME_HUMAN", "ENSP00000000001.1"}) catalog.addAccession(accession);
    const std::vector paths{asFile(bytes)};
    if (length(annotateFromFasta(catalog, paths, log)) != catalog.accessions.size()) std::abort();
  }

  /// Every cell first, since the formats read few columns. The magic is set, or most inputs would be taken for text.
  void fuzzParquet(std::string_view bytes, RunLog& log)
  {
    const std::string path = asFile(std::string(bytes).replace(0, 4, "PAR1"));
    const std::unique_ptr<TableRows> table = tableInFile(path).open({});
    for (int row = 0; row < 2000 && table->nextRow(); ++row)
      for (int column = 0; column < length(table->header()); ++column) static_cast<void>(table->text(column));
    prepare(readFeatureTable(tableInFile(path), {}, log), log);
  }

  const std::map<std::string, void (*)(std::string_view, RunLog&)> targets{
      {"table",
       [](std::string_view bytes, RunLog& log) {
         prepare(readFeatureTable(tableInFile(asFile(bytes)),
                                  {.scale = bytes.size() % 2 == 0 ? IntensityScale::Auto : IntensityScale::Log2}, log),
                 log);
       }},
      {"parquet", fuzzParquet},
      {"mztab", [](std::string_view bytes, RunLog& log) { prepare(readMzTab(asFile(bytes), log), log); }},
      {"consensus",
       [](std::string_view bytes, RunLog& log) {
         prepare({readConsensusXml(asFile(bytes), log), {}}, log);
       }},
      {"design", fuzzDesign},
      {"workbook", fuzzWorkbook},
      {"fasta", fuzzFasta},
      {"accessions", [](std::string_view bytes, RunLog&) { static_cast<void>(readAccessionFile(asFile(bytes))); }},
      {"peptide", fuzzPeptide},
      {"contrast", fuzzContrast}};
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
  static const char* const chosen = std::getenv("DIFFQUANT_FUZZ_TARGET");
  static const auto target = targets.at(chosen == nullptr ? "table" : chosen);
  RunLog log;
  try
  {
    target({reinterpret_cast<const char*>(data), size}, log);
  }
  catch (const Error&)
  {}
  return 0;
}
