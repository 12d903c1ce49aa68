#include <diffquant/stats/Network.h>
#include <diffquant/stats/UnionFind.h>

#include <Eigen/SparseCholesky>

namespace DiffQuant
{
  std::vector<double> fitNetwork(int nodes, std::span<const MeasuredDifference> differences)
  {
    // The normal equations are the graph's Laplacian. It is sparse, and so is its factor while few nodes have many edges.
    std::vector<Eigen::Triplet<double>> laplacian;
    Eigen::VectorXd sums = Eigen::VectorXd::Zero(nodes);
    std::vector<double> degrees(nodes);
    UnionFind connected(nodes);
    for (const auto& [from, to, value, weight] : differences)
    {
      laplacian.emplace_back(std::max(from, to), std::min(from, to), -weight);
      degrees[from] += weight;
      degrees[to] += weight;
      sums[from] -= weight * value;
      sums[to] += weight * value;
      connected.unite(from, to);
    }
    // Tying the first node of each set to zero makes the system definite, and changes no difference.
    const std::vector<std::vector<int>> sets = connected.sets();
    for (const std::vector<int>& set : sets) degrees[set.front()] = set.size() > 1 ? 2 * degrees[set.front()] : 1;
    for (int node = 0; node < nodes; ++node) laplacian.emplace_back(node, node, degrees[node]);

    Eigen::SparseMatrix<double> system(nodes, nodes);
    system.setFromTriplets(laplacian.begin(), laplacian.end());
    const Eigen::VectorXd solution = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(system).solve(sums);

    std::vector<double> values(nodes);
    for (const std::vector<int>& set : sets)
    {
      const double centre = solution(set).mean();
      for (const int node : set) values[node] = solution[node] - centre;
    }
    return values;
  }
}
