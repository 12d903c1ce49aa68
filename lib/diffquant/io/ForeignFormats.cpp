#include <diffquant/base/Error.h>
#include <diffquant/io/ForeignFormats.h>
#include <diffquant/io/table/TableLayout.h>

#include <algorithm>
#include <array>
#include <filesystem>

namespace DiffQuant
{
  namespace
  {
    namespace fs = std::filesystem;
    using namespace std::string_view_literals;

    struct Foreign
    {
      Header marks; ///< How the file begins, or columns that it has, all of them.
      std::string_view name;
      std::string_view advice;
    };

    constexpr std::string_view unpack = "Unpack it first; only gzip is read as it is";
    constexpr std::string_view own_table =
        "Make a table with the columns 'peptide' and 'proteins', or 'protein' alone, then one per sample";

    const std::vector<Foreign>& foreignBytes()
    {
      static const std::vector<Foreign> all{
          {{"BZh"}, "compressed with bzip2", unpack},
          {{"\xFD"
            "7zXZ"},
           "compressed with xz",
           unpack},
          {{"\x28\xB5\x2F\xFD"}, "compressed with zstd", unpack},
          {{"PAR1"}, "a gzipped Parquet file", "Unpack it first"},
          {{"\xD0\xCF\x11\xE0"}, "an old or an encrypted Excel workbook", "Save it as .xlsx, without a password"},
          {{"SQLite format 3"},
           "a database, such as OpenSWATH's .osw or Proteome Discoverer's .pdResult",
           "From OpenSWATH, make an MSstats table; from Proteome Discoverer, export the PSMs, peptide groups or proteins as text"},
          {{"ARROW1"}, "an Arrow (Feather) file", "Save the table as Parquet or as text"},
          {{"\x89HDF"}, "an HDF5 file", own_table},
          {{"\x01\xA1"
            "F\0i\0n\0n"sv},
           "a raw file of a Thermo instrument",
           "Identify and quantify it first, and give the result"}};
      return all;
    }

    const std::vector<Foreign>& foreignTables()
    {
      constexpr std::string_view features = "Give the .feature.parquet of the same analysis";
      constexpr std::string_view from_maxquant = "Give evidence.txt, peptides.txt or proteinGroups.txt";
      static const std::vector<Foreign> all{
          {{"transition_group_id", "filename"},
           "a table of OpenSWATH's peak groups",
           "Score and filter it, and make an MSstats table of it"},
          {{"peptidoform", "is_decoy"}, "QPX's table of PSMs, without intensities", features},
          {{"pg_accessions", "anchor_protein"}, "QPX's table of protein groups", features},
          {{"Raw file", "Scan number", "Sequence"}, "MaxQuant's table of spectra", from_maxquant},
          {{"Localization prob", "Sequence window"},
           "MaxQuant's table of sites without all its columns",
           "Keep 'Protein', 'Position', 'Amino acid' and the intensities of the experiments"},
          {{"Spectrum", "Peptide", "Hyperscore"}, "FragPipe's psm.tsv", "Give combined_ion.tsv, combined_protein.tsv or msstats.csv"},
          {{"Protein ID", "Entry Name", "Razor Intensity"},
           "FragPipe's table of one sample",
           "Give combined_ion.tsv or combined_protein.tsv"},
          {{"Prev AA", "Spectral Count"}, "FragPipe's table of one sample", "Give combined_ion.tsv or combined_protein.tsv"},
          {{"peptide", "filename", "sage_discriminant_score"}, "Sage's table of PSMs", "Give lfq.tsv"},
          {{"Precursor.Id", "Product.Mz", "Relative.Intensity"}, "a spectral library of DIA-NN", "Give report.parquet"},
          {{"Base Sequence"}, "a table of FlashLFQ or MetaMorpheus", own_table},
          {{"sequence_naked"}, "a table of AlphaPept", own_table},
          {{"PRECURSOR_ID", "RAW_FILE_NAME"}, "a table of MSAID's CHIMERYS", own_table},
          {{"rawfile", "ProForma"}, "a table of i2MassChroQ", own_table},
          {{"mod_seq_charge_hash"}, "AlphaDIA's table of precursors", "Give its pg.matrix.tsv, with the first column renamed 'protein'"},
          {{"Peptide", "Accession", "Quality", "Significance"}, "a table of PEAKS", own_table}};
      return all;
    }

    [[noreturn]] void refuse(const std::string& path, const Foreign& format)
    {
      throw Error(Fault::FileCorrupt, "{} is {}, which DiffQuant does not read. {}.", path, format.name, format.advice);
    }
  }

  void refuseForeignFolder(const std::string& path)
  {
    std::error_code ignored;
    if (!fs::is_directory(path, ignored)) return;
    if ((fs::path(path) / "").parent_path().extension() == ".consensusparquet")
      throw Error(Fault::FileNotReadable,
                  "{} is a consensus map in Parquet tables. Convert it to consensusXML with OpenMS's FileConverter.", path);
    for (const fs::directory_entry& entry : fs::directory_iterator(path, ignored))
      if (entry.path().string().ends_with(".feature.parquet"))
        throw Error(Fault::FileNotReadable, "{} is a QPX folder. Give its table of features, {}.", path, entry.path().string());
  }

  void refuseForeignBytes(const std::string& path, std::string_view start)
  {
    for (const Foreign& format : foreignBytes())
      if (start.starts_with(format.marks.front())) refuse(path, format);
  }

  void refuseForeignTable(const std::string& path, const std::vector<std::string>& header)
  {
    const HeaderIndex index(header);
    for (const Foreign& format : foreignTables())
      if (std::ranges::all_of(format.marks, [&](std::string_view column) { return index[{column}] >= 0; })) refuse(path, format);
  }
}
