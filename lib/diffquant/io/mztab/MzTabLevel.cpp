#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/mztab/MzTabLevel.h>
#include <diffquant/io/text/OutputFile.h>

namespace DiffQuant
{
  namespace
  {
    using Fields = MzTabMetadata::Fields;

    std::string fieldOf(double value)
    {
      return value == infinite ? "Inf" : std::isfinite(value) ? formatNumber(value, 0) : "NaN";
    }

    [[noreturn]] void refuseNote(const MzTabMetadata& metadata, std::string_view topic)
    {
      throw Error(Fault::FileCorrupt, "{}: the metadata 'DiffQuant {}' are damaged. Run the tool that wrote the file again.",
                  metadata.source, topic);
    }

    double numberOf(const std::string& field, const MzTabMetadata& metadata, std::string_view topic)
    {
      const std::optional<double> number = field == "Inf" ? infinite : field == "NaN" ? missing : parseDecimal(field);
      if (!number) refuseNote(metadata, topic);
      return *number;
    }

    /// "proteome" is SOURCE|TOOL|FORMULA|GROUPS|CONTRAST|...; "proteome changes" has for each group its accessions, and then
    /// LOG2FC|SE|DF|ADJUSTED P for each contrast.
    void storeProteome(const ProteinChanges& proteome, MzTabMetadata& metadata)
    {
      Fields heading{proteome.source, proteome.tool, proteome.formula, std::to_string(proteome.groups.size())};
      for (const auto& [definition, changes] : proteome.contrasts) heading.push_back(definition);
      metadata.setNotes("proteome", {heading});
      for (int g = 0; g < length(proteome.groups); ++g)
      {
        Fields fields{proteome.groups[g]};
        for (const auto& [definition, changes] : proteome.contrasts)
          for (const double value : {changes[g].log2fc, changes[g].se, changes[g].df, changes[g].adjusted_p})
            fields.push_back(fieldOf(value));
        metadata.appendToNote("proteome changes", fields);
      }
    }
  }

  void storeLevel(const Results& results, MzTabMetadata& metadata)
  {
    for (const char* topic : {"level", "proteome", "proteome changes"}) metadata.setNotes(topic, {});
    if (results.level != RowLevel::Protein) metadata.setNotes("level", {{std::string(levelName(results.level))}});
    if (results.proteome) storeProteome(*results.proteome, metadata);
    if (results.proteome) metadata.requireVersion(2);
  }

  /// "sites" is ORIGIN|MODIFICATION|LEAST PROBABILITY|SCOPE.
  void storeSiteOrigin(const SiteOrigin& sites, MzTabMetadata& metadata)
  {
    metadata.setNotes("sites", {{sites.from_table ? "table" : "sequences", sites.modification, fieldOf(sites.least_probability),
                                 sites.in_each_sample ? "each" : "any"}});
    metadata.requireVersion(2);
  }

  void restoreLevel(const MzTabMetadata& metadata, Measurements& measurements)
  {
    for (const Fields& fields : metadata.notes("sites", 4))
    {
      if (metadata.notes("input").empty()) refuseNote(metadata, "input"); // the rows would be read as another program's, without sites
      measurements.sites = SiteOrigin{fields[1], fields[0] == "table", numberOf(fields[2], metadata, "sites"), fields[3] == "each"};
      measurements.kind.level = RowLevel::Site;
    }
    for (const Fields& fields : metadata.notes("level"))
    {
      if (fields.front() == levelName(RowLevel::Peptide)) measurements.kind.level = RowLevel::Peptide;
      else if (fields.front() != levelName(measurements.kind.level)) refuseNote(metadata, "level");
    }
  }

  std::optional<ProteinChanges> restoreProteome(const MzTabMetadata& metadata)
  {
    const std::vector<Fields> headings = metadata.notes("proteome", 4);
    if (headings.empty()) return std::nullopt;
    const Fields& heading = headings.front();
    ProteinChanges proteome{.source = heading[0], .tool = heading[1], .formula = heading[2]};
    const std::span<const std::string> definitions = std::span(heading).subspan(4);
    for (const Fields& fields : metadata.notes("proteome changes"))
    {
      if (fields.size() % (1 + 4 * definitions.size()) != 0) refuseNote(metadata, "proteome changes");
      for (auto field = fields.begin(); field != fields.end();)
      {
        const auto next = [&] { return numberOf(*field++, metadata, "proteome changes"); };
        proteome.groups.push_back(*field++);
        for (const std::string& definition : definitions) proteome.contrasts[definition].push_back({next(), next(), next(), next()});
      }
    }
    if (std::to_string(proteome.groups.size()) != heading[3]) refuseNote(metadata, "proteome changes");
    return proteome;
  }
}
