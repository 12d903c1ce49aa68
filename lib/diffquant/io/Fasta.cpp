#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/Fasta.h>
#include <diffquant/io/MeasurementsBuilder.h>
#include <diffquant/io/text/LineReader.h>

#include <map>

namespace DiffQuant
{
  namespace
  {
    /// The text that follows each wanted name in a header line, once it was found.
    using Entries = std::map<std::string, std::optional<std::string>, std::less<>>;

    /// P12345 of sp|P12345|NAME. Another tag, such as a decoy's, makes it another entry.
    std::string_view bareAccession(std::string_view name)
    {
      if (!name.starts_with("sp|") && !name.starts_with("tr|")) return name;
      name.remove_prefix(3);
      return name.substr(0, name.find('|'));
    }

    /// P12345 of P12345-2.
    std::string_view withoutIsoform(std::string_view accession)
    {
      const std::size_t dash = accession.rfind('-');
      const bool is_isoform = dash != std::string_view::npos && (dash == 6 || dash == 10) && isWholeNumber(accession.substr(dash + 1));
      return is_isoform ? accession.substr(0, dash) : accession;
    }

    /// UniProt's GN=, or Ensembl's gene_symbol:.
    std::string_view geneOf(std::string_view description)
    {
      return wordAfter(description, "gene_symbol:").value_or(geneOfDescription(description));
    }

    void readEntries(const std::string& path, Entries& entries)
    {
      LineReader lines(path);
      bool any = false;
      for (std::string_view line; lines.next(line);)
      {
        line = trim(line);
        if (!any && !line.empty() && line.find_first_of(">;#") != 0)
          throw Error(Fault::FileCorrupt, "{}: a FASTA file begins with '>'. Give -in_fasta the database of the search.", lines.place());
        if (!line.starts_with('>')) continue;
        any = true;
        line = trim(line.substr(1));
        const std::size_t end = std::min(line.find_first_of(" \t"), line.size());
        const auto entry = entries.find(bareAccession(line.substr(0, end)));
        if (entry != entries.end() && !entry->second) entry->second = trim(line.substr(end));
      }
      if (!any) throw Error(Fault::FileEmpty, "{} holds no protein. Give -in_fasta the database of the search.", path);
    }
  }

  void annotateFromFasta(Catalog& catalog, std::span<const std::string> paths, RunLog& log)
  {
    if (paths.empty()) return;
    Entries entries;
    for (int id = 0; id < catalog.accessions.size(); ++id)
    {
      const std::string_view accession = bareAccession(catalog.accessions[id]);
      entries.try_emplace(std::string(accession));
      entries.try_emplace(std::string(withoutIsoform(accession)));
    }
    for (const std::string& path : paths) readEntries(path, entries);

    int found = 0;
    for (int id = 0; id < catalog.accessions.size(); ++id)
    {
      const std::string_view accession = bareAccession(catalog.accessions[id]);
      std::optional<std::string> description = entries.find(accession)->second;
      if (!description) description = entries.find(withoutIsoform(accession))->second;
      if (!description) continue;
      ++found;
      ProteinAnnotation& annotation = catalog.annotations[id];
      if (annotation.gene.empty()) annotation.gene = geneOf(*description);
      if (annotation.description.empty()) annotation.description = *description;
    }
    if (found > 0) log.info("-in_fasta has {} of the {} accessions.", found, catalog.accessions.size());
    else
      log.warn("-in_fasta has none of the accessions, such as '{}'. Give the database of the search.",
               catalog.accessions[0].substr(0, 100));
  }
}
