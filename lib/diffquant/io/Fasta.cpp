#include <diffquant/base/Ascii.h>
#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/Fasta.h>
#include <diffquant/io/MeasurementsBuilder.h>
#include <diffquant/io/text/LineReader.h>
#include <diffquant/model/Accessions.h>

#include <map>

namespace DiffQuant
{
  namespace
  {
    struct Entry
    {
      std::optional<std::string> description; ///< What follows the name in the header line, once it was found.
      std::string sequence;
    };

    using Entries = std::map<std::string, Entry, std::less<>>; ///< Of the wanted names.

    void appendResidues(std::string_view line, std::string& sequence)
    {
      if (line.find_first_of(";#") == 0) return;
      for (const char c : line)
        if (isLetter(c)) sequence += toCapital(c);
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
      std::string* sequence = nullptr;
      for (std::string_view line; lines.next(line);)
      {
        line = trim(line);
        if (!any && !line.empty() && line.find_first_of(">;#") != 0)
          throw Error(Fault::FileCorrupt, "{}: a FASTA file begins with '>'. Give -in_fasta the database of the search.", lines.place());
        if (!line.starts_with('>') && sequence != nullptr) appendResidues(line, *sequence);
        if (!line.starts_with('>')) continue;
        any = true;
        line = trim(line.substr(1));
        const std::size_t end = std::min(line.find_first_of(" \t"), line.size());
        const auto entry = entries.find(bareAccession(line.substr(0, end)));
        sequence = entry != entries.end() && !entry->second.description ? &entry->second.sequence : nullptr;
        if (sequence != nullptr) entry->second.description = trim(line.substr(end));
      }
      if (!any) throw Error(Fault::FileEmpty, "{} holds no protein. Give -in_fasta the database of the search.", path);
    }
  }

  std::vector<std::string> annotateFromFasta(Catalog& catalog, std::span<const std::string> paths, RunLog& log)
  {
    if (paths.empty()) return {};
    Entries entries;
    for (int id = 0; id < catalog.accessions.size(); ++id)
    {
      const std::string_view accession = bareAccession(catalog.accessions[id]);
      entries.try_emplace(std::string(accession));
      entries.try_emplace(std::string(withoutIsoform(accession)));
    }
    for (const std::string& path : paths) readEntries(path, entries);

    int found = 0;
    std::vector<std::string> sequences;
    for (int id = 0; id < catalog.accessions.size(); ++id)
    {
      const std::string_view accession = bareAccession(catalog.accessions[id]);
      sequences.push_back(entries.find(accession)->second.sequence);
      std::optional<std::string> description = entries.find(accession)->second.description;
      if (!description) description = entries.find(withoutIsoform(accession))->second.description;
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
    return sequences;
  }
}
