#include <diffquant/base/Text.h>
#include <diffquant/model/Accessions.h>

#include <set>

namespace DiffQuant
{
  std::string_view bareAccession(std::string_view name)
  {
    const std::size_t bar = name.find('|'); // PEAKS writes P12345|NAME_HUMAN
    const bool untagged =
        (bar == 6 || bar == 10) && bar == name.rfind('|') && name.find('_') > bar && name.find('_') != std::string_view::npos;
    if (untagged) return name.substr(0, bar);
    if (!name.starts_with("sp|") && !name.starts_with("tr|")) return name;
    name.remove_prefix(3);
    return name.substr(0, name.find('|'));
  }

  std::string_view withoutIsoform(std::string_view accession)
  {
    const std::size_t dash = accession.rfind('-');
    const bool is_isoform = dash != std::string_view::npos && (dash == 6 || dash == 10) && isWholeNumber(accession.substr(dash + 1));
    return is_isoform ? accession.substr(0, dash) : accession;
  }

  std::string joinSites(std::span<const ProteinSite> sites)
  {
    std::string text;
    for (const ProteinSite& site : sites) text.append(text.empty() ? "" : ";").append(site.accession).append(":").append(site.positions);
    return text;
  }

  std::vector<ProteinSite> splitSites(std::string_view text)
  {
    std::vector<ProteinSite> sites;
    for (const std::string& part : split(text, ';'))
      if (const std::size_t colon = part.rfind(':'); colon != std::string::npos)
        sites.push_back({part.substr(0, colon), part.substr(colon + 1)});
    return sites;
  }

  std::string nameOfSites(std::span<const ProteinSite> sites)
  {
    std::set<std::string> names;
    for (const ProteinSite& site : sites) names.insert(std::string(bareAccession(site.accession)) + "_" + site.positions);
    return join(std::vector(names.begin(), names.end()), ";");
  }
}
