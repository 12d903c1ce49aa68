#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/CsvWriter.h>
#include <diffquant/io/MeasurementsBuilder.h>
#include <diffquant/io/table/TableProteins.h>
#include <diffquant/io/text/Cells.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    bool isBlank(std::string_view cell)
    {
      return isMissingCell(cell) && cell != "na"; // a gene of the fly; R writes NA
    }

    /// No writer promises that genes are in the order of their accessions, so a list's text is given whole to each of its members.
    /// What is said of a shorter list replaces it, down to the protein's own row.
    void claim(std::string& known, int& known_length, std::string_view text, int list_length)
    {
      if (text.empty() || std::pair(list_length, text) >= std::pair<int, std::string_view>(known_length, known)) return;
      known = text;
      known_length = list_length;
    }
  }

  TableProteins::TableProteins(const TableFormat& format, const TableRows& table, Catalog& catalog, const std::string& chosen)
      : table_(table), catalog_(catalog), separator_(format.list_separator)
  {
    const HeaderIndex index(table.header());
    gene_ = index[format.gene];
    description_ = index[format.description];
    describes_each_ = index[format.described] >= 0;
    described_.column = index[describes_each_ ? format.described : format.protein];
    if (chosen.empty())
    {
      assigned_.column = index[format.protein];
      all_.column = index[format.all_parents];
      other_parents_ = index[format.other_parents];
      return;
    }
    assigned_.column = index[{chosen}];
    if (assigned_.column < 0)
      throw Error(Fault::BadOption, "-protein_column names '{}', which {} does not have. Its columns are {}.", chosen, table.path(),
                  quoteList(table.header(), 40));
    if (!isSpeltIn(chosen, format.protein) && !isSpeltIn(chosen, format.all_parents) && index[format.protein] != assigned_.column)
      accessions_.column = index[format.protein];
  }

  std::string_view TableProteins::cell_(int column) const
  {
    return column < 0 || isBlank(table_.text(column)) ? std::string_view() : table_.text(column);
  }

  int TableProteins::enterList_(std::string_view text)
  {
    if (isBlank(text)) return -1;
    std::ranges::replace(listed_.assign(text), separator_, ';');
    removeFormulaGuards({&listed_, 1}); // as in our own -out_abundances
    const int list = catalog_.addParents(listed_);
    return catalog_.parents[list].empty() ? -1 : list;
  }

  inline int TableProteins::listOf_(ListColumn& cache, std::string_view text)
  {
    if (text == cache.last_text) return cache.last_list;
    cache.last_text = text;
    return cache.last_list = enterList_(text);
  }

  inline int TableProteins::listOf_(ListColumn& cache)
  {
    return cache.column < 0 ? -1 : listOf_(cache, table_.text(cache.column));
  }

  int TableProteins::readAssigned_()
  {
    // This is a gene of the fly too, but also how Python writes a gap. The accession is right either way.
    const bool doubtful = accessions_.column >= 0 && table_.text(assigned_.column) == "nan";
    return doubtful ? listOf_(accessions_) : listOf_(assigned_);
  }

  int TableProteins::readAllParents_()
  {
    if (other_parents_ < 0 || cell_(other_parents_).empty()) return listOf_(all_);
    return listOf_(all_, fmt::format("{};{}", cell_(assigned_.column), join(split(cell_(other_parents_), ','), ";")));
  }

  void TableProteins::annotate_(int list)
  {
    if (list < 0 || (list < std::ssize(annotated_) && annotated_[list])) return;
    annotated_.resize(catalog_.parents.size());
    const std::string_view genes = cell_(gene_);
    const std::string_view description = cell_(description_);
    annotated_[list] = !genes.empty() || !description.empty();
    claims_.resize(catalog_.accessions.size());
    const std::vector<int>& members = catalog_.parents[list];
    for (const int member : members)
    {
      ProteinAnnotation& known = catalog_.annotations[member];
      const bool first = member == members.front();
      claim(known.gene, claims_[member].gene, genes.empty() && first ? geneOfDescription(description) : genes, length(members));
      if (first || describes_each_) claim(known.description, claims_[member].description, description, length(members));
    }
  }

  bool TableProteins::read(Feature& feature)
  {
    const int all = readAllParents_();
    const int assigned = readAssigned_();
    feature.parents = assigned >= 0 ? assigned : all;
    if (feature.parents < 0) return false;
    feature.all_parents = all != feature.parents ? all : -1;
    feature.called_shared = assigned < 0;
    feature.accessions = listOf_(accessions_);
    if (gene_ < 0 && description_ < 0) return true;
    annotate_(listOf_(described_));
    if (accessions_.column >= 0 || described_.column < 0) annotate_(feature.parents);
    return true;
  }
}
