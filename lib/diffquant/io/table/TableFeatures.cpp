#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/TableFeatures.h>

#include <algorithm>

namespace DiffQuant
{
  TableFeatures::TableFeatures(const TableFormat& format, TableReader& table, MeasurementsBuilder& builder, const ReadOptions& options)
      : format_(format), table_(table), builder_(builder)
  {
    const HeaderIndex index(table.header());
    const bool chosen = !options.protein_column.empty();
    protein_ = chosen                                                  ? index[{options.protein_column}]
               : options.all_parents && index[format.all_parents] >= 0 ? index[format.all_parents]
                                                                       : index[format.protein];
    if (protein_ < 0)
      throw Error(Fault::BadOption, "-protein_column names '{}', which {} does not have. Its columns are {}.", options.protein_column,
                  table.source().path(), quoteList(table.header(), 40));
    other_parents_ = options.all_parents && !chosen ? index[format.other_parents] : -1;
    peptide_ = index[format.peptide];
    charge_ = index[format.charge];
    count_ = index[format.count];
    gene_ = index[format.gene];
    description_ = index[format.description];
    details_ = index.all(format.peptide_details);
    for (const int column : {protein_, peptide_, charge_, count_, index[format.run], index[format.channel], index[format.intensity]})
      if (index.isRepeated(column))
        throw Error(Fault::FileCorrupt, "{} has two columns called '{}'. Delete or rename one.", table.source().place(),
                    table.header()[column]);
  }

  void TableFeatures::annotate_(int parents)
  {
    const auto cell = [&](int column) {
      return column < 0 || isMissingCell(table_.text(column)) ? std::string_view() : table_.text(column);
    };
    const std::vector<int>& members = builder_.data.catalog.parents[parents];
    const std::vector<std::string> genes = split(cell(gene_), ';');
    for (std::size_t i = 0; i < members.size() && genes.size() == members.size(); ++i) builder_.annotate(members[i], genes[i], "");
    builder_.annotate(members.front(), cell(gene_), cell(description_));
  }

  int TableFeatures::readParents_()
  {
    std::string_view text = table_.text(protein_);
    if (other_parents_ >= 0 && !isMissingCell(table_.text(other_parents_)))
      text = name_ = fmt::format("{};{}", text, join(split(table_.text(other_parents_), ','), ";"));
    if (text == last_proteins_) return last_.parents;
    last_proteins_ = text;
    Catalog& catalog = builder_.data.catalog;
    const int known = length(catalog.parents);
    const int parents = isMissingCell(text) ? -1 : catalog.addParents(text);
    if (parents < 0 || catalog.parents[parents].empty()) return last_.parents = -1;
    if (parents == known && (gene_ >= 0 || description_ >= 0)) annotate_(parents);
    return last_.parents = parents;
  }

  int TableFeatures::readPeptide_()
  {
    std::string_view text = table_.text(peptide_);
    if (text.empty())
      throw Error(Fault::FileCorrupt, "{}: column '{}' is empty. Name the peptide, or delete the row.", table_.source().place(),
                  table_.header()[peptide_]);
    const bool detailed = !details_.empty() && !isMissingCell(table_.text(details_.front()));
    if (!detailed && text == last_peptide_) return last_.peptide;
    last_peptide_ = detailed ? "" : text;
    name_ = text;
    if (!format_.ours) std::erase(name_, '_');
    for (std::size_t i = 0; i < details_.size() && detailed; ++i) name_.append(" ").append(table_.text(details_[i]));
    return last_.peptide = builder_.data.catalog.peptides.intern(name_);
  }

  int TableFeatures::readCharge_()
  {
    const double charge = charge_ < 0 ? missing : table_.number(charge_);
    if (isMissing(charge)) return 0;
    if (std::abs(charge) > 1000 || charge != std::round(charge))
      throw Error(Fault::FileCorrupt, "{}: '{}' is not a charge. Check column '{}'.", table_.source().place(), table_.text(charge_),
                  table_.header()[charge_]);
    return static_cast<int>(charge);
  }

  int TableFeatures::readProteinRow_(bool has_values)
  {
    Measurements& data = builder_.data;
    const int row = data.catalog.peptides.intern(last_proteins_);
    if (row < length(data.protein_counts))
      throw Error(Fault::FileCorrupt,
                  "{}: the protein '{}' has an earlier row too. Keep one row per protein; for a row per peptide, add a column 'peptide'.",
                  table_.source().place(), last_proteins_);
    double count = missing;
    const bool is_number = table_.tryNumber(count_, count);
    if (has_values && !(is_number && count >= 1 && count <= 1e6 && count == std::round(count)))
      throw Error(Fault::FileCorrupt,
                  "{}: column '{}' holds '{}', which is not a count. It needs the protein's number of peptides or spectra, a "
                  "whole number from 1; if there are zeros, add 1 to all counts.",
                  table_.source().place(), table_.header()[count_], table_.text(count_));
    data.protein_counts.push_back(count);
    return row;
  }

  std::optional<Feature> TableFeatures::read(bool has_values)
  {
    const int parents = readParents_();
    if (parents < 0) return std::nullopt;
    return Feature{peptide_ < 0 ? readProteinRow_(has_values) : readPeptide_(), readCharge_(), parents};
  }
}
