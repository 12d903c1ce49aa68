#include <diffquant/stats/Ward.h>

#include <algorithm>
#include <tuple>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    /// The clusters so far. Each has the number of one of its rows.
    class WardForest
    {
    public:
      explicit WardForest(Matrix rows) : centres_(std::move(rows)), open_(indices(centres_.rows())), leaves_(open_.size())
      {
        for (const int i : open_) leaves_[i] = {i};
      }

      [[nodiscard]] const std::vector<int>& open() const { return open_; }

      /// Among equals it is `preferred`, if that is not -1, so that a chain of neighbours ends.
      [[nodiscard]] int nearest(int cluster, int preferred) const
      {
        int best = preferred;
        double least = preferred < 0 ? infinite : cost_(cluster, preferred);
        for (const int other : open_)
          if (const double cost = cost_(cluster, other); other != cluster && cost < least) std::tie(best, least) = std::pair(other, cost);
        return best;
      }

      void join(int left, int right)
      {
        if (lateness_(right) < lateness_(left)) std::swap(left, right);
        joints_.push_back({cost_(left, right), leaves_[right].front()});
        const double share = 1.0 * length(leaves_[right]) / (length(leaves_[left]) + length(leaves_[right]));
        for (int j = 0; j < centres_.columns(); ++j) centres_(left, j) += share * (centres_(right, j) - centres_(left, j));
        const std::vector<int> moved = std::exchange(leaves_[right], {});
        leaves_[left].insert(leaves_[left].end(), moved.begin(), moved.end());
        std::erase(open_, right);
      }

      /// Once a single cluster is left.
      [[nodiscard]] Dendrogram finish()
      {
        Dendrogram tree{leaves_[open_.front()]};
        std::vector<int> places(tree.order.size());
        for (int place = 0; place < length(places); ++place) places[tree.order[place]] = place;
        std::ranges::reverse(joints_);
        std::ranges::stable_sort(joints_, std::greater(), &Joint::cost);
        for (const Joint& joint : joints_) tree.cuts.push_back(places[joint.first_of_right]);
        return tree;
      }

    private:
      struct Joint
      {
        double cost;
        int first_of_right;
      };

      /// What joining them adds to the sum of squares within clusters.
      [[nodiscard]] double cost_(int a, int b) const
      {
        double squares = 0;
        for (int j = 0; j < centres_.columns(); ++j) squares += (centres_(a, j) - centres_(b, j)) * (centres_(a, j) - centres_(b, j));
        const double m = length(leaves_[a]);
        const double n = length(leaves_[b]);
        return squares * (m * n / (m + n));
      }

      [[nodiscard]] double lateness_(int cluster) const
      {
        double moment = 0;
        for (int j = 0; j < centres_.columns(); ++j) moment += (j - (centres_.columns() - 1) / 2.0) * centres_(cluster, j);
        return moment;
      }

      Matrix centres_;
      std::vector<int> open_;
      std::vector<std::vector<int>> leaves_;
      std::vector<Joint> joints_;
    };
  }

  // By chains of nearest neighbours: two clusters that are each other's nearest are joined in the end, whatever happens elsewhere.
  Dendrogram clusterByWard(Matrix rows)
  {
    if (rows.rows() == 0) return {};
    WardForest forest(std::move(rows));
    std::vector<int> chain;
    while (forest.open().size() > 1)
    {
      if (chain.empty()) chain.push_back(forest.open().front());
      const int previous = chain.size() > 1 ? chain[chain.size() - 2] : -1;
      const int next = forest.nearest(chain.back(), previous);
      if (next != previous) chain.push_back(next);
      else
      {
        forest.join(previous, chain.back());
        chain.resize(chain.size() - 2);
      }
    }
    return forest.finish();
  }
}
