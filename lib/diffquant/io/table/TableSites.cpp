#include <diffquant/base/Ascii.h>
#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/TableSites.h>
#include <diffquant/io/table/formats/Programs.h>
#include <diffquant/io/text/Cells.h>
#include <diffquant/model/Accessions.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    /// "S17_T19" of that or of "S17T19"; empty for any other text.
    std::string spellPositions(std::string_view text)
    {
      std::string spelt;
      while (!text.empty())
      {
        const std::size_t end = std::min(text.find_first_not_of("0123456789", 1), text.size());
        if (!isCapital(text.front()) || end == 1) return "";
        spelt.append(spelt.empty() ? "" : "_").append(text.substr(0, end));
        text.remove_prefix(text.substr(end).starts_with('_') ? end + 1 : end);
      }
      return spelt;
    }

    /// FragPipe's Index: `P1_S17`, or `P1_10_25_2_2_S17T19` with the span, the number of modifications and that of the localised ones.
    /// Nothing if it is neither; the empty text if not all are localised.
    std::optional<std::string> positionsInIndex(std::string_view index)
    {
      std::vector<std::string> parts = split(index, '_');
      const std::string positions = parts.size() < 2 ? "" : spellPositions(parts.back());
      if (!positions.empty()) parts.pop_back();
      const bool counted = parts.size() > 4 && std::all_of(parts.end() - 4, parts.end(), isWholeNumber);
      if (counted) return parts.back() == parts[parts.size() - 2] ? positions : "";
      return positions.empty() ? std::nullopt : std::optional(positions);
    }
  }

  bool isPosition(std::string_view cell)
  {
    return !spellPositions(cell.substr(0, cell.find(';'))).empty();
  }

  bool isIndexOfSite(std::string_view cell)
  {
    return positionsInIndex(cell).has_value();
  }

  TableSites::TableSites(const TableFormat& format, TableRows& table, MeasurementsBuilder& builder, const ReadOptions& options)
      : description_(format.sites.value()), table_(table), data_(builder.data), wanted_(options.level.modification),
        other_modification_(fmt::format("another modification than {} (-modification)", wanted_.name()))
  {
    if (!options.protein_column.empty())
      throw Error(Fault::BadOption,
                  "-protein_column cannot apply: the positions in {} are those in its own proteins. Leave the option out.", table.path());
    const HeaderIndex index(table.header());
    position_ = index[format.peptide];
    residue_ = index[description_.residue];
    multiplicity_ = index[description_.multiplicity];
    modification_ = index[description_.modification];
    precursor_ = index[description_.precursor];
    protein_ = index[format.protein];
    group_ = index[description_.group];

    data_.kind.level = RowLevel::Site;
    SiteOrigin& origin = data_.sites.emplace(SiteOrigin{.from_table = true});
    if (const auto named = findModificationColumns(format, table.header()); !named.empty())
      origin.modification = Modification(named.front().second).name();
    else if (modification_ >= 0 || !options.level.modification.empty()) origin.modification = wanted_.name();
  }

  std::string_view TableSites::reject() const
  {
    if (modification_ >= 0 && !wanted_.isSpelt(table_.text(modification_))) return other_modification_;
    if (group_ >= 0 && findName(split(table_.text(group_), ';'), table_.text(protein_)) > 0) return Reason::further_protein;
    if (residue_ >= 0 && (table_.text(residue_) == "n" || table_.text(residue_) == "c")) return "a modified terminus, which is no site";
    if (isMissingCell(table_.text(position_))) return "no position";
    if (description_.in_index && positionsInIndex(table_.text(position_)) == "") return "not all of their modifications are localised";
    return {};
  }

  void TableSites::refusePosition_() const
  {
    throw Error(Fault::FileCorrupt, "{}, column '{}': '{}' is not {}. Correct the row, or delete it.", table_.place(),
                table_.header()[position_], table_.text(position_).substr(0, 100),
                description_.in_index ? "a site such as P12345_S17"
                : residue_ < 0        ? "a site such as S17 for each of the row's proteins"
                                      : "a position for each of the row's proteins, beside the letter of an amino acid");
  }

  std::vector<std::string> TableSites::positions_() const
  {
    if (description_.in_index) return {positionsInIndex(table_.text(position_)).value_or("")};
    std::vector<std::string> positions = split(table_.text(position_), ';');
    for (std::string& position : positions)
    {
      if (position.ends_with(".0") || position.ends_with(",0")) position.resize(position.size() - 2); // from a column of floats
      if (residue_ >= 0 && !isCapital(position.front())) position.insert(0, table_.text(residue_));
      position = spellPositions(position);
    }
    return positions;
  }

  void TableSites::read(Feature& feature, int multiplicity)
  {
    Catalog& catalog = data_.catalog;
    const std::vector<std::string> proteins = split(catalog.parent_texts[feature.parents], ';');
    const std::vector<std::string> positions = positions_();
    if (positions.size() != proteins.size() || findName(positions, "") >= 0) refusePosition_();
    std::vector<ProteinSite> sites;
    sites.reserve(proteins.size());
    for (int i = 0; i < length(proteins); ++i) sites.push_back({proteins[i], positions[i]});
    feature.site = catalog.sites.intern(joinSites(sites));
    lead_of_hydroxyls_ += positions.front().find_first_of("STY") == 0 ? 1 : -1;

    std::string name = description_.in_index ? std::string(table_.text(position_)) : nameOfSites(sites);
    if (multiplicity_ >= 0 && !isMissing(table_.number(multiplicity_))) name += fmt::format("___{:g}", table_.number(multiplicity_));
    if (multiplicity > 0) name += fmt::format("___{}", multiplicity);
    if (precursor_ >= 0) name.append("_").append(table_.text(precursor_));
    feature.peptide = catalog.peptides.intern(name);
  }

  void TableSites::finish()
  {
    if (std::string& modification = data_.sites.value().modification; modification.empty() && lead_of_hydroxyls_ > 0)
      modification = wanted_.name();
  }
}
