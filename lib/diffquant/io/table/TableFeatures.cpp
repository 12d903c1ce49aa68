#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/TableFeatures.h>
#include <diffquant/io/text/Cells.h>
#include <diffquant/model/ModifiedPeptide.h>

#include <algorithm>

namespace DiffQuant
{
  TableFeatures::TableFeatures(const TableLayout& layout, TableRows& table, MeasurementsBuilder& builder, const ReadOptions& options)
      : format_(*layout.format), table_(table), builder_(builder), proteins_(format_, table, builder.data.catalog, options.protein_column)
  {
    const TableFormat& format = format_;
    const HeaderIndex index(table.header());
    const bool one_intensity = format.isLong() && format.patterns.empty();
    const int intensity = one_intensity ? layout.intensities.front().column : -1;

    peptide_ = index[format.peptide];
    charge_ = index[format.charge];
    count_ = index[format.count];
    counted_ = index[format.counted];
    for (const std::string_view spelling : format.peptide)
      if (const int column = index[{spelling}]; column >= 0 && column != peptide_ && spare_peptide_ < 0) spare_peptide_ = column;
    modifications_ = index[format.modifications];
    modification_sites_ = index[format.modification_sites];
    fragment_ = index.all(format.fragment);
    for (const int column : {proteinColumn(), peptide_, charge_, count_, index[format.run], index[format.channel], intensity})
      if (index.isRepeated(column))
        throw Error(Fault::FileCorrupt, "{} has two columns called '{}'. Delete or rename one.", table.place(), table.header()[column]);
  }

  int TableFeatures::readPeptide_()
  {
    std::string_view text = table_.text(peptide_);
    if (text.empty() && spare_peptide_ >= 0) text = table_.text(spare_peptide_);
    if (text.empty())
      throw Error(Fault::FileCorrupt, "{}: column '{}' is empty. Name the peptide, or delete the row.", table_.place(),
                  table_.header()[peptide_]);
    if (!format_.repeated_by_parent.empty()) text = withoutNeighbours(text);
    const bool modified = modifications_ >= 0 && !isMissingCell(table_.text(modifications_));
    NameTable& peptides = builder_.data.catalog.peptides;
    if (!modified && (format_.ours || text.find('_') == std::string_view::npos)) return peptides.intern(text);
    if (modified && modification_sites_ >= 0)
      return peptides.intern(placeModifications(text, table_.text(modifications_), table_.text(modification_sites_)));
    name_ = text;
    if (!format_.ours) std::erase(name_, '_');
    if (modified) name_.append(" ").append(table_.text(modifications_));
    return peptides.intern(name_);
  }

  int TableFeatures::readFragment_()
  {
    if (fragment_.empty() || isMissingCell(table_.text(fragment_.front()))) return -1;
    name_.clear();
    for (const int column : fragment_) name_.append(name_.empty() ? "" : " ").append(table_.text(column));
    return builder_.data.catalog.fragments.intern(name_);
  }

  int TableFeatures::readCharge_()
  {
    const double charge = charge_ < 0 ? missing : table_.number(charge_);
    if (isMissing(charge)) return 0;
    if (std::abs(charge) > 1000 || charge != static_cast<int>(charge))
      throw Error(Fault::FileCorrupt, "{}: '{}' is not a charge. Check column '{}'.", table_.place(), table_.text(charge_),
                  table_.header()[charge_]);
    return static_cast<int>(charge);
  }

  double TableFeatures::readCount_(bool has_values)
  {
    double count = missing;
    const bool is_number = table_.tryNumber(count_, count);
    if (has_values && count > 1e6)
      throw Error(
          Fault::FileCorrupt,
          "{}: column '{}' holds '{}', which is too large for a count of peptides or spectra. Check that the column holds no intensities.",
          table_.place(), table_.header()[count_], table_.text(count_));
    if (has_values && !(is_number && count >= 1 && count == std::round(count)))
      throw Error(Fault::FileCorrupt,
                  "{}: column '{}' holds '{}', which is not a count. It needs the protein's number of peptides or spectra, a "
                  "whole number from 1; if there are zeros, add 1 to all counts.",
                  table_.place(), table_.header()[count_], table_.text(count_));
    return count;
  }

  /// The abundances of two groups have different scales, and cannot be joined as their peptides can.
  void TableFeatures::requireOneGroup_(int row, const Feature& feature)
  {
    if (row == length(groups_)) groups_.push_back(feature.accessions);
    if (groups_[row] == feature.accessions) return;
    throw Error(
        Fault::BadOption,
        "{}: '{}' in the column of -protein_column names several protein groups, whose abundances cannot be joined. Leave the option out, "
        "since the results name each group's gene; or give a table of peptides or of genes, such as DIA-NN's gg_matrix.",
        table_.place(), proteins());
  }

  int TableFeatures::readProteinRow_(const Feature& feature, bool has_values)
  {
    std::vector<double>& counts = builder_.data.protein_counts;
    const int row = builder_.data.catalog.peptides.intern(proteins());
    requireOneGroup_(row, feature);
    if (row < length(counts) && !format_.isLong())
      throw Error(Fault::FileCorrupt,
                  "{}: the protein '{}' has an earlier row too. Keep one row per protein; for a row per peptide, add a column 'peptide', "
                  "and for a row per site a column 'site' with cells such as S17. If another column tells the rows apart, name it in "
                  "-protein_column.",
                  table_.place(), proteins());
    if (row == length(counts)) counts.push_back(missing);
    if (count_ >= 0) counts[row] = std::fmax(counts[row], readCount_(has_values));
    else if (counted_ >= 0)
    {
      const int known = counted_pairs_.size();
      const bool is_new = counted_pairs_.intern(name_.assign(proteins()).append("\t").append(table_.text(counted_))) == known;
      if (is_new) counts[row] = std::fmax(counts[row], 0) + 1;
    }
    return row;
  }

  bool TableFeatures::read(Feature& feature, bool has_values, bool called_shared)
  {
    if (!proteins_.read(feature)) return false;
    feature.called_shared = feature.called_shared || called_shared;
    if (!format_.sites) feature.peptide = peptide_ < 0 ? readProteinRow_(feature, has_values) : readPeptide_();
    feature.charge = readCharge_();
    feature.fragment = readFragment_();
    return true;
  }
}
