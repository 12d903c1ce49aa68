#include <diffquant/methods/pepa/Graph.h>
#include <diffquant/stats/UnionFind.h>

#include <algorithm>
#include <map>

namespace DiffQuant::Pepa
{
  namespace
  {
    /// Sorts each group's nodes, drops repeats, and derives each node's groups.
    void completeLinks(Graph& graph)
    {
      graph.groups.resize(graph.members.size());
      for (int g = 0; g < length(graph.nodes); ++g)
      {
        std::vector<int>& nodes = graph.nodes[g];
        std::ranges::sort(nodes);
        nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
        for (const int node : nodes) graph.groups[node].push_back(g);
      }
    }

    Graph merge(const Graph& graph, UnionFind& sets)
    {
      Graph merged{{}, {}, graph.nodes};
      std::vector<int> number(graph.size());
      for (int node = 0; node < graph.size(); ++node)
      {
        const int first = sets.find(node);
        number[node] = first == node ? merged.size() : number[first];
        if (first == node) merged.members.emplace_back();
        std::ranges::copy(graph.members[node], std::back_inserter(merged.members[number[node]]));
      }
      for (std::vector<int>& nodes : merged.nodes)
        for (int& node : nodes) node = number[node];
      completeLinks(merged);
      return merged;
    }

    std::vector<int> usedGroups(std::vector<int> groups, std::span<const int> used)
    {
      std::erase_if(groups, [&](int g) { return used[g] == 0; });
      return groups;
    }
  }

  Graph linkProteins(const Catalog& catalog)
  {
    std::vector<int> number(catalog.accessions.size(), -1);
    for (const ProteinGroup& group : catalog.groups)
      for (const int member : group.members) number[member] = 0;
    std::vector<int> accessions = indicesWhere(length(number), [&](int accession) { return number[accession] >= 0; });
    std::ranges::sort(accessions, {}, [&](int accession) { return catalog.accessions[accession]; });

    Graph graph;
    for (const int accession : accessions)
    {
      number[accession] = graph.size();
      graph.members.push_back({accession});
    }
    for (const ProteinGroup& group : catalog.groups) graph.nodes.push_back(pick(number, group.members));
    completeLinks(graph);
    return graph;
  }

  Graph mergeIdentical(const Graph& graph, std::span<const int> used)
  {
    UnionFind sets(graph.size());
    std::map<std::vector<int>, int> first;
    for (int node = 0; node < graph.size(); ++node)
    {
      const std::vector<int> groups = usedGroups(graph.groups[node], used);
      const int first_alike = first.try_emplace(groups.empty() ? graph.groups[node] : groups, node).first->second;
      sets.unite(node, first_alike);
    }
    return merge(graph, sets);
  }

  Graph mergeUnreachable(const Graph& graph, std::span<const int> used)
  {
    const std::vector<int> groups = usedGroups(indices(length(used)), used);
    std::vector<bool> anchored(graph.size());
    for (const int g : groups)
      if (graph.nodes[g].size() == 1) anchored[graph.nodes[g].front()] = true;
    std::vector<bool> reachable = anchored;
    const auto adrift = [&](int node) { return !anchored[node]; };
    for (const int g : groups)
      if (std::ranges::count_if(graph.nodes[g], adrift) == 1) reachable[*std::ranges::find_if(graph.nodes[g], adrift)] = true;

    UnionFind sets(graph.size());
    for (const int g : groups)
    {
      int previous = -1;
      for (const int node : graph.nodes[g])
      {
        if (reachable[node]) continue;
        if (previous >= 0) sets.unite(previous, node);
        previous = node;
      }
    }
    return merge(graph, sets);
  }

  std::vector<int> findComponents(const Graph& graph, std::span<const int> used)
  {
    UnionFind sets(graph.size());
    std::vector<int> component(graph.size(), -1);
    for (const int g : usedGroups(indices(length(used)), used))
      for (const int node : graph.nodes[g])
      {
        sets.unite(graph.nodes[g].front(), node);
        component[node] = 0;
      }
    int count = 0;
    for (const std::vector<int>& nodes : sets.sets())
    {
      if (component[nodes.front()] < 0) continue;
      for (const int node : nodes) component[node] = count;
      ++count;
    }
    return component;
  }
}
