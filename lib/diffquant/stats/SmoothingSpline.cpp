#include <diffquant/stats/Brent.h>
#include <diffquant/stats/Decompositions.h>
#include <diffquant/stats/EigenView.h>
#include <diffquant/stats/SmoothingSpline.h>

#include <algorithm>
#include <array>

namespace DiffQuant
{
  namespace
  {
    /// As R's smooth.spline has it: every class up to 50, then on a logarithmic scale between these anchors.
    int knotCount(int classes)
    {
      if (classes < 50) return classes;
      constexpr std::array<std::array<double, 2>, 4> anchors{{{50, 50}, {200, 100}, {800, 140}, {3200, 200}}};
      for (std::size_t i = 1; i < anchors.size(); ++i)
        if (classes < anchors[i][0])
          return static_cast<int>(std::pow(2.0, std::lerp(std::log2(anchors[i - 1][1]), std::log2(anchors[i][1]),
                                                          (classes - anchors[i - 1][0]) / (anchors[i][0] - anchors[i - 1][0]))));
      return static_cast<int>(200 + std::pow(classes - 3200, 0.2));
    }

    /// A derivative of B-spline `k` at `x`, on the polynomial piece that starts at knot `piece` (de Boor's recursion).
    double bSpline(const std::vector<double>& knots, int k, int degree, int derivative, int piece, double x)
    {
      if (degree == 0) return k == piece ? 1 : 0;
      const auto term = [&](int first, double numerator) {
        const double width = knots[first + degree] - knots[first];
        return width > 0 ? numerator / width * bSpline(knots, first, degree - 1, std::max(0, derivative - 1), piece, x) : 0;
      };
      return derivative > 0 ? term(k, degree) - term(k + 1, degree) : term(k, x - knots[k]) + term(k + 1, knots[k + degree + 1] - x);
    }

    std::vector<double> basisAt(const std::vector<double>& knots, double x)
    {
      const int piece = static_cast<int>(std::upper_bound(knots.begin() + 4, knots.end() - 4, x) - knots.begin()) - 1;
      std::vector<double> basis(knots.size() - 4);
      for (int k = piece - 3; k <= piece; ++k) basis[k] = bSpline(knots, k, 3, 0, piece, x);
      return basis;
    }

    /// The integrals of products of second derivatives. R writes 0.333 for a third, and its numbers follow from that.
    Matrix roughness(const std::vector<double>& knots)
    {
      Matrix penalty(length(knots) - 4, length(knots) - 4, 0);
      for (int piece = 3; piece < length(knots) - 4; ++piece)
        for (int k = piece - 3; k <= piece; ++k)
          for (int l = piece - 3; l <= piece; ++l)
          {
            const double start_k = bSpline(knots, k, 3, 2, piece, knots[piece]);
            const double start_l = bSpline(knots, l, 3, 2, piece, knots[piece]);
            const double rise_k = bSpline(knots, k, 3, 2, piece, knots[piece + 1]) - start_k;
            const double rise_l = bSpline(knots, l, 3, 2, piece, knots[piece + 1]) - start_l;
            penalty(k, l) += (knots[piece + 1] - knots[piece]) *
                             (start_k * start_l + (start_k * rise_l + start_l * rise_k) / 2 + 0.333 * rise_k * rise_l);
          }
      return penalty;
    }

    /// The penalised regression of the class means on the B-splines.
    class PenalisedFit
    {
    public:
      PenalisedFit(const TiedPoints& classes, const std::vector<double>& knots, const std::vector<double>& positions)
          : classes_(classes), penalty_(roughness(knots)), size_(penalty_.rows()), products_(size_, size_ + 1, 0)
      {
        for (int c = 0; c < length(positions); ++c)
        {
          bases_.push_back(basisAt(knots, positions[c]));
          std::vector<double> extended = bases_.back();
          extended.push_back(classes.mean[c]);
          view(products_) += (classes.size[c] * view(bases_.back())).lazyProduct(view(extended).transpose());
        }
        // R's scale of stiffness: the ratio of the two diagonals, without their ends.
        balance_ = view(products_).diagonal().segment(2, size_ - 5).sum() / view(penalty_).diagonal().segment(2, size_ - 5).sum();
      }

      /// Fits with R's stiffness parameter `spar`, and returns the cross-validation criterion.
      double fit(double spar, std::vector<double>& coefficients, double& df) const
      {
        const double lambda = balance_ * std::pow(256, 3 * spar - 1);
        const Matrix system = toMatrix(view(products_).leftCols(size_) + lambda * view(penalty_));
        const Matrix solution = solvePositiveDefinite(system, products_);
        coefficients = solution.column(size_);
        df = view(solution).leftCols(size_).trace();
        double squares = classes_.squares_within;
        for (int c = 0; c < length(bases_); ++c) squares += classes_.size[c] * std::pow(classes_.mean[c] - dot(bases_[c], coefficients), 2);
        const double criterion = squares / classes_.points() / std::pow(1 - df / classes_.points(), 2);
        return isMissing(criterion) ? std::numeric_limits<double>::max() : criterion;
      }

    private:
      const TiedPoints& classes_;
      Matrix penalty_;
      int size_;
      Matrix products_; ///< BᵀWB, then BᵀWy as a last column.
      std::vector<std::vector<double>> bases_;
      double balance_ = 0;
    };
  }

  SmoothingSpline::SmoothingSpline(const TiedPoints& classes) : origin_(classes.x.front()), range_(classes.x.back() - origin_), knots_(3, 0)
  {
    std::vector<double> positions = classes.x;
    for (double& position : positions) position = (position - origin_) / range_;
    const int count = knotCount(length(positions));
    const double stride = static_cast<double>(length(positions) - 1) / (count - 1);
    for (int i = 0; i + 1 < count; ++i) knots_.push_back(positions[static_cast<int>(1 + i * stride) - 1]);
    knots_.insert(knots_.end(), 4, 1);
    const PenalisedFit problem(classes, knots_, positions);
    const auto fit = [&](double spar) { return problem.fit(spar, coefficients_, df_); };
    fit(minimiseByBrent(fit, -1.5, 1.5));
  }

  double SmoothingSpline::operator()(double x) const
  {
    return dot(basisAt(knots_, (x - origin_) / range_), coefficients_);
  }
}
