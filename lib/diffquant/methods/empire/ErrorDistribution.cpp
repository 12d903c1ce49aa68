#include <diffquant/methods/empire/ErrorDistribution.h>
#include <diffquant/stats/BucketSort.h>
#include <diffquant/stats/Distributions.h>

#include <numeric>

namespace DiffQuant::Empire
{
  void sortSizes(std::span<const double> sizes, std::vector<double>& sorted)
  {
    const double typical = epsilon + std::reduce(sizes.begin(), sizes.end()) / std::max(1, length(sizes));
    sortByBuckets(
        sizes, std::identity(), [=](double size) { return 1 - typical / (size + typical); }, sorted); // the tails are long
  }

  ErrorDistribution::ErrorDistribution(const Half& below, const Half& above)
      : below_(length(below.sizes)), weight_below_(below.weight), weight_above_(above.weight)
  {
    thread_local std::vector<double> sorted;
    errors_.resize(below.sizes.size() + above.sizes.size());
    sortSizes(below.sizes, sorted);
    std::transform(sorted.rbegin(), sorted.rend(), errors_.begin(), std::negate());
    sortSizes(above.sizes, sorted);
    std::ranges::copy(sorted, errors_.begin() + below_);
    scale_ = findScale_();

    cell_starts_.resize(errors_.size() / 2 + 2);
    for (const double error : errors_) ++cell_starts_[cellOf_(error) + 1];
    std::partial_sum(cell_starts_.begin(), cell_starts_.end(), cell_starts_.begin());
  }

  /// Never falls as the error rises, and spreads errors about evenly.
  int ErrorDistribution::cellOf_(double error) const
  {
    const double unit = scale_ + epsilon;
    const double place = 0.5 + std::copysign(0.5 - 0.5 * unit / (std::abs(error) + unit), error);
    return static_cast<int>(place * (length(cell_starts_) - 2));
  }

  double ErrorDistribution::weightOfFirst_(int count) const
  {
    return std::min(count, below_) * weight_below_ + std::max(0, count - below_) * weight_above_;
  }

  double ErrorDistribution::countUpTo(double limit) const
  {
    constexpr int few = 8;
    const int cell = cellOf_(limit);
    const int first = cell_starts_[cell];
    const int end = cell_starts_[cell + 1];
    if (end - first > few || first + few > length(errors_))
      return weightOfFirst_(static_cast<int>(std::upper_bound(errors_.begin() + first, errors_.begin() + end, limit) - errors_.begin()));
    int count = first;
    for (const double error : std::span(errors_).subspan(first).first<few>()) count += error <= limit ? 1 : 0; // no branch to mispredict
    return weightOfFirst_(count);
  }

  double ErrorDistribution::z(double change) const
  {
    if (std::abs(change) < epsilon) change = 0;
    const double total = size();
    const double up_to = countUpTo(change + epsilon);
    // Without noise every error is 0, and the tail of a change of 0 would be 1.
    const double tail = std::min((change <= 0 ? up_to : total - up_to) + 1, total) / (total + 1);
    const double z = change == 0 && up_to == total ? 0 : std::abs(normalQuantile(tail));
    return change < 0 ? -z : z;
  }

  double ErrorDistribution::findScale_() const
  {
    // Walks outwards from 0, taking the smaller error of the two sides each time.
    const double wanted = std::floor(0.682 * size()) + 1;
    double latest = 0;
    double passed = 0;
    for (int down = below_ - 1, up = below_; passed < wanted && (down >= 0 || up < length(errors_));)
    {
      const bool lower = up == length(errors_) || (down >= 0 && -errors_[down] <= errors_[up]);
      latest = std::abs(lower ? errors_[down--] : errors_[up++]);
      passed += lower ? weight_below_ : weight_above_;
    }
    return latest;
  }

  double ErrorDistribution::quantile(double p) const
  {
    const double wanted = p * size();
    const double lower = weightOfFirst_(below_);
    const double position = wanted < lower ? wanted / weight_below_ : below_ + (wanted - lower) / weight_above_;
    return errors_.empty() ? missing : errors_[std::min(static_cast<int>(position), length(errors_) - 1)];
  }
}
