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
    constexpr std::string_view join_parts = "If it is partitioned by run, only the names of the folders hold the runs: read the whole "
                                            "folder with Arrow or DuckDB, and save it as one Parquet file";
    constexpr std::string_view own_table =
        "Make a table with the columns 'peptide' and 'proteins', or 'protein' alone, then one per sample";

    constexpr std::string_view from_somascan = "Export the RFU values as a table with the column 'protein', which holds each SeqId, then "
                                               "one per sample, without the buffers and calibrators";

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
          {{"\x89HDF"},
           "an HDF5 file, such as AnnData's .h5ad",
           "Export a table with the column 'protein', then one per sample; of AnnData, adata.to_df().T.to_csv(file, index_label='protein') "
           "writes it"},
          {{"!Checksum"}, "SomaScan's .adat", from_somascan},
          {{"^HEADER"}, "SomaScan's .adat", from_somascan},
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
      constexpr std::string_view from_fragpipe =
          "Give combined_ion.tsv or combined_protein.tsv; of an isobaric study, psm.tsv or a table in tmt-report";
      constexpr std::string_view from_diann = "Give report.parquet, report.tsv or one of the matrices";
      constexpr std::string_view from_alphadia = "Give pg.matrix, or the precursors of a search with label-free quantification";
      constexpr std::string_view from_skyline =
          "Export a report with 'Protein Name', 'Peptide Modified Sequence', 'Precursor Charge', 'Isotope Label Type', 'Replicate Name' "
          "and 'Total Area', without pivoting the isotope label";
      constexpr std::string_view from_peaks =
          "Export the proteins, peptides or features of a result with several samples, with their areas";
      constexpr std::string_view from_olink =
          "Export NPX as a table with the column 'protein', which holds each OlinkID, then one per sample, and give -intensities log2";
      static const std::vector<Foreign> all{
          {{"transition_group_id", "LibraryIntensity"}, "a spectral library", from_diann},
          {{"Precursor.Id", "Product.Mz", "Relative.Intensity"}, "a spectral library of DIA-NN", from_diann},
          {{"File.Name", "Precursors.Identified"}, "DIA-NN's table of statistics", from_diann},
          {{"transition_group_id", "filename"},
           "a table of OpenSWATH's peak groups",
           "Score and filter it, and make an MSstats table of it"},
          {{"peptidoform", "intensities.intensity"}, "QPX's table of features without its column of runs or of proteins", join_parts},
          {{"peptidoform", "is_decoy"}, "QPX's table of PSMs, without intensities", features},
          {{"pg_accessions", "anchor_protein"}, "QPX's table of protein groups", features},
          {{"Raw file", "Scan number", "Sequence"}, "MaxQuant's table of spectra", from_maxquant},
          {{"Raw file", "Scan number", "Total ion current"}, "MaxQuant's table of spectra", from_maxquant},
          {{"Raw file", "Identified", "Sequence"}, "MaxQuant's allPeptides.txt", from_maxquant},
          {{"Raw file", "Enzyme mode"}, "MaxQuant's summary.txt", from_maxquant},
          {{"Raw file", "Peaks / Da"}, "MaxQuant's mzRange.txt", from_maxquant},
          {{"Majority protein IDs", "Peptide counts (all)", "Intensity"},
           "MaxQuant's proteinGroups.txt without the intensities of experiments",
           "Give evidence.txt"},
          {{"Unique (Groups)", "Intensity"}, "MaxQuant's table of peptides without the intensities of experiments", "Give evidence.txt"},
          {{"Localization prob", "Sequence window"},
           "MaxQuant's table of sites without all its columns",
           "Keep 'Protein', 'Position', 'Amino acid' and the intensities of the experiments"},
          {{"Spectrum", "Peptide", "Hyperscore"},
           "FragPipe's psm.tsv without reporter intensities",
           "Give combined_ion.tsv, combined_protein.tsv or msstats.csv"},
          {{"Protein ID", "Entry Name", "Razor Intensity"}, "FragPipe's table of one sample or plex", from_fragpipe},
          {{"Prev AA", "Spectral Count"}, "FragPipe's table of one sample or plex", from_fragpipe},
          {{"Protein ID", "Label Count"},
           "FragPipe's table of labelled peptides without their intensities",
           "Give combined_ion_label_quant.tsv"},
          {{"Protein ID", "Entry Name", "Median Log2 Ratios HL"},
           "FragPipe's table of one labelled sample",
           "Give combined_ion_label_quant.tsv"},
          {{"peptide", "filename", "sage_discriminant_score"}, "Sage's table of PSMs", "Give lfq.tsv or lfq.parquet"},
          {{"filename", "scannr", "ion_injection_time"}, "Sage's table of reporters, without peptides", own_table},
          {{"Base Sequence"},
           "a table of MetaMorpheus or FlashLFQ without intensities",
           "Give its QuantifiedPeptides.tsv or QuantifiedPeaks.tsv"},
          {{"Protein Decoy/Contaminant/Target"},
           "MetaMorpheus's protein groups without intensities",
           "Give AllQuantifiedProteinGroups.tsv"},
          {{"sequence_naked"}, "a table of AlphaPept", own_table},
          {{"PRECURSOR_ID", "RAW_FILE_NAME"}, "a table of MSAID's CHIMERYS", own_table},
          {{"rawfile", "ProForma"}, "a table of i2MassChroQ", own_table},
          {{"*mod_seq_charge_hash"}, "a table of AlphaDIA without proteins or without their intensities", from_alphadia},
          {{"*mod_seq_hash"}, "a table of AlphaDIA without proteins or without their intensities", from_alphadia},
          {{"*ms2_error", "*fwhm_rt"}, "AlphaDIA's table of statistics", from_alphadia},
          {{"-10lgP", "*Accession"}, "a table of PEAKS without the areas of samples", from_peaks},
          {{"Sample Profile*", "*Accession"}, "a table of PEAKS without the areas of samples", from_peaks},
          {{"Standard Type", "Calibration Curve"}, "Skyline's report Peptide Quantification, which holds no areas", from_skyline},
          {{"Peptide Peak Found Ratio"}, "a report of Skyline without areas", from_skyline},
          {{"light Area"}, "a report of Skyline with a column for each isotope label", from_skyline},
          {{"light Total Area"}, "a report of Skyline with a column for each isotope label", from_skyline},
          {{"OlinkID", "SampleID"}, "an export of Olink", from_olink},
          {{"NPX data"}, "an export of Olink", from_olink}};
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
    {
      if (entry.path().string().ends_with(".feature.parquet"))
        throw Error(Fault::FileNotReadable, "{} is a QPX folder. Give its table of features, {}.", path, entry.path().string());
      if (entry.is_directory(ignored) && entry.path().filename().string().find('=') != std::string::npos)
        throw Error(Fault::FileNotReadable, "{} is a Parquet table in several parts, which DiffQuant does not read. {}.", path, join_parts);
    }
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
      if (std::ranges::all_of(format.marks, [&](std::string_view column) { return !index.fitting({column}).empty(); }))
        refuse(path, format);
  }
}
