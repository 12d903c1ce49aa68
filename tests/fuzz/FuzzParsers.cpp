// libFuzzer's entry to the parsers written here. DIFFQUANT_FUZZ_TARGET chooses one; tests/fuzz/run.sh runs them all.
// An Error is the right answer to bad input. Anything else is a finding.

#include <simulator/Simulator.h>

#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/design/DesignCheck.h>
#include <diffquant/design/Template.h>
#include <diffquant/io/AccessionFile.h>
#include <diffquant/io/DesignFile.h>
#include <diffquant/io/Fasta.h>
#include <diffquant/io/consensus/ConsensusXmlReader.h>
#include <diffquant/io/mztab/MzTabReader.h>
#include <diffquant/io/table/TableRows.h>
#include <diffquant/model/ModifiedPeptide.h>
#include <diffquant/prepare/InputChecks.h>
#include <diffquant/prepare/Prepare.h>
#include <diffquant/run/Loading.h>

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
    LoadedInput loaded = loadInput([&](const ReadOptions&, RunLog&) { return std::move(input); }, table, {}, {}, log);
    Design design = applyDesign(loaded, {}, {}, log);
    screenInput(loaded.measurements, design, 0, log);
    static_cast<void>(prepareStudy(std::move(loaded.measurements), design, {.exclude = ""}, log));
  }

  /// The length of the file chooses the options.
  void fuzzTable(const std::string& path, std::size_t size, RunLog& log)
  {
    ReadOptions options{.scale = size % 2 == 0 ? IntensityScale::Auto : IntensityScale::Log2, .transposed = size % 7 == 0};
    if (size % 5 == 0) options.level.rows = RowLevel::Site;
    if (size % 11 == 0) options.keep_columns = {"gene"};
    prepare(readTable(tableInFile(path), options, log), log);
  }

  void fuzzDesign(std::string_view bytes, RunLog& log)
  {
    static const std::vector studies{Testing::simulate({.proteins = 2}), Testing::simulate({.proteins = 2, .replicates = 2, .plexes = 2})};
    const Measurements& data = studies[bytes.size() % 2].measurements;
    const DesignTable table = readDesignFile(asFile(bytes), log);
    prepare({data, table}, log);
  }

  /// The first lines are the XML of a part each, and the rest is that of a sheet. A mutated archive would only fail its check sums.
  void fuzzWorkbook(std::string_view bytes, RunLog& log)
  {
    static const std::string path = fmt::format("workbook-{}.xlsx", getpid());
    zip_t* archive = zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
    const auto add = [&](const char* name, std::string_view xml) {
      zip_file_add(archive, name, zip_source_buffer(archive, xml.data(), xml.size(), 0), 0);
    };
    const std::size_t size = bytes.size();
    for (const char* part : {"xl/_rels/workbook.xml.rels", "xl/workbook.xml", "xl/styles.xml", "xl/sharedStrings.xml"})
    {
      const std::size_t end = std::min(bytes.find('\n'), bytes.size());
      add(part, bytes.substr(0, end));
      bytes = trim(bytes.substr(end));
    }
    add("xl/s.xml", bytes);
    if (zip_close(archive) != 0) std::abort();
    if (size % 3 == 0) static_cast<void>(readDesignFile(path, log));
    else fuzzTable(path, size, log);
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
    fuzzTable(path, bytes.size(), log);
  }

  const std::map<std::string, void (*)(std::string_view, RunLog&)> targets{
      {"table", [](std::string_view bytes, RunLog& log) { fuzzTable(asFile(bytes), bytes.size(), log); }},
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
  {
    return 0; // a refusal
  }
  return 0;
}
