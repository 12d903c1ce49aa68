#include <diffquant/methods/pepa/Diagnostics.h>
#include <diffquant/stats/Descriptive.h>

namespace DiffQuant::Pepa
{
  namespace
  {
    Table forContrast(const std::string& contrast, int rows)
    {
      Table table;
      table.add("contrast", std::vector<std::string>(rows, contrast));
      return table;
    }
  }

  std::vector<ComponentSize> measureComponents(const Graph& units, std::span<const int> used)
  {
    const std::vector<int> component = findComponents(units, used);
    std::vector<ComponentSize> sizes;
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
      ComponentSize& size = sizes[component[units.nodes[g].front()]];
      size.peptides += used[g];
      size.shared += units.nodes[g].size() > 1 ? used[g] : 0;
    }
    return sizes;
  }

  Table tabulateComponents(std::span<const ComponentSize> sizes, const Catalog& catalog)
  {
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
    table.addNames("parents", count, [&](int i) { return catalog.groups[shared[i]].name; });
    table.addEach("units", count, [&](int i) { return length(units.nodes[shared[i]]); });
    table.addEach("component", count, [&](int i) { return component[units.nodes[shared[i]].front()] + 1; });
    table.addEach("peptides", count, [&](int i) { return used[shared[i]]; });
    return table;
  }

  Table tabulateRatios(const RatioTests& ratios)
  {
    const std::vector<RatioTest>& own = ratios.proteins;
    const int count = length(own);
    Table table;
    table.addEach("component", count, [&](int j) { return own[j].component < 0 ? missing : own[j].component + 1; });
    table.addEach("component_peptides", count, [&](int j) { return own[j].component < 0 ? missing : own[j].component_peptides; });
    table.addEach("mse_h0", count, [&](int j) { return own[j].tested ? own[j].squares.null : missing; });
    table.addEach("mse_h1", count, [&](int j) { return own[j].tested ? own[j].squares.changed : missing; });
    table.addEach("test_df", count, [&](int j) { return own[j].tested ? own[j].rank : missing; });
    const auto add_test = [&](const std::string& name, Variant method) {
      table.addEach(name + "_statistic", count, [&](int j) { return ratios.statistic(j, method); });
      table.addEach(name + "_pvalue", count, [&](int j) { return ratios.pValue(j, method); });
      table.add(name + "_adj_pvalue", adjustBenjaminiHochberg(table.columns.back().numbers));
    };
    add_test("ml", Variant::Ml);
    add_test("map", Variant::Map);
    add_test("map_rw", Variant::MapReweighted);
    return table;
  }

  Table tabulatePrior(const RatioTests& ratios, const std::string& contrast)
  {
    Table table = forContrast(contrast, 1);
    table.add("fudge_factor", std::vector{ratios.fudge});
    table.add("weight", std::vector{ratios.weight});
    return table;
  }

  Table tabulatePrior(const JointPrior& prior, const std::string& contrast)
  {
    Table table = forContrast(contrast, 1);
    table.add("biological_variance", std::vector{prior.biological});
    table.add("scale", std::vector{prior.scale.value});
    table.add("df", std::vector{prior.scale.df});
    return table;
  }

  Table tabulateNoise(std::span<const NoisePoint> trend, const std::string& contrast)
  {
    Table table = forContrast(contrast, length(trend));
    table.addEach("log2_intensity", length(trend), [&](int i) { return trend[i].mean; });
    table.addEach("sd", length(trend), [&](int i) { return std::exp(trend[i].log_variance / 2); });
    return table;
  }
}
