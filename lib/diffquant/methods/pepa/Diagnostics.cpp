#include <diffquant/methods/pepa/Diagnostics.h>

namespace DiffQuant::Pepa
{
  Table tabulateComponents(const Catalog& catalog, const Graph& units, std::span<const int> used)
  {
    struct Size
    {
      int first_protein = 0;
      int proteins = 0;
      int units = 0;
      int peptides = 0;
      int shared = 0;
    };
    const std::vector<int> component = findComponents(units, used);
    std::vector<Size> sizes;
    for (int unit = 0; unit < units.size(); ++unit)
    {
      if (component[unit] < 0) continue;
      if (component[unit] == length(sizes)) sizes.push_back({units.members[unit].front()});
      sizes[component[unit]].proteins += length(units.members[unit]);
      ++sizes[component[unit]].units;
    }
    for (int g = 0; g < length(used); ++g)
    {
      if (used[g] == 0) continue;
      Size& size = sizes[component[units.nodes[g].front()]];
      size.peptides += used[g];
      size.shared += units.nodes[g].size() > 1 ? used[g] : 0;
    }
    const int count = length(sizes);
    Table table;
    table.addEach("component", count, [](int c) { return c + 1; });
    table.addEach("proteins", count, [&](int c) { return sizes[c].proteins; });
    table.addEach("units", count, [&](int c) { return sizes[c].units; });
    table.addEach("peptides", count, [&](int c) { return sizes[c].peptides; });
    table.addEach("shared_peptides", count, [&](int c) { return sizes[c].shared; });
    table.addEach("first_protein", count, [&](int c) { return catalog.accessions[sizes[c].first_protein]; });
    return table;
  }

  Table tabulateSharing(const Catalog& catalog, const Graph& units, std::span<const int> used)
  {
    const std::vector<int> component = findComponents(units, used);
    std::vector<int> shared = indicesWhere(length(used), [&](int g) { return used[g] != 0 && units.nodes[g].size() >= 2; });
    const int count = length(shared);
    Table table;
    table.addEach("parents", count, [&](int i) { return catalog.groups[shared[i]].name; });
    table.addEach("units", count, [&](int i) { return length(units.nodes[shared[i]]); });
    table.addEach("component", count, [&](int i) { return component[units.nodes[shared[i]].front()] + 1; });
    table.addEach("peptides", count, [&](int i) { return used[shared[i]]; });
    return table;
  }
}
