#pragma once

#include <diffquant/io/mztab/MzTabAssays.h>
#include <diffquant/io/mztab/MzTabWriter.h>
#include <diffquant/io/text/OutputFile.h>
#include <diffquant/model/Results.h>

#include <set>

namespace DiffQuant
{
  /// Writes the protein section: the rows that were there with this tool's columns added or replaced, then rows for the other groups.
  class MzTabProteins
  {
  public:
    /// `header` is that of the section so far, or empty. The metadata get the note of which columns are the tool's.
    /// With `own_abundances` the abundance columns are filled from the results; otherwise they stay as they are.
    MzTabProteins(const Results& results, const std::string& tool, std::vector<std::string> header, MzTabMetadata& metadata,
                  bool own_abundances, EarlierResults earlier);

    void writeHeader(OutputFile& out) const;
    void writeRow(const std::vector<std::string_view>& cells, OutputFile& out);
    void writeRemainingRows(OutputFile& out);

  private:
    int column_(std::string_view name);
    void addResultColumns_(const std::string& tool, MzTabMetadata& metadata);
    void findAbundanceColumns_(const MzTabMetadata& metadata);
    [[nodiscard]] int match_(const std::vector<std::string>& row) const;
    [[nodiscard]] std::string claimAccession_(const std::string& wanted);
    void fill_(int protein, std::vector<std::string>& row) const;
    void fillAbundances_(int protein, std::vector<std::string>& row) const;
    void write_(const std::vector<std::string>& row, OutputFile& out) const;

    struct AbundanceColumns
    {
      int mean = -1;
      int sd = -1;
      int se = -1;
      std::vector<int> samples;
    };

    const Results& results_;
    std::vector<std::string> header_;
    std::vector<int> kept_; ///< The columns of the earlier header that remain; they come first.
    bool foreign_;
    int accession_, members_, description_, type_, group_, gene_, features_, added_, accessions_behind_;
    int first_result_ = 0;
    std::vector<AbundanceColumns> abundances_;
    std::map<std::string, int> by_name_;
    std::map<std::set<std::string>, int> by_members_;
    std::vector<bool> written_;
    std::map<std::string, int> accessions_; ///< Those in use, each with the last number that was tried after it.
  };
}
