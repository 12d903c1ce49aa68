#include <diffquant/stats/Brent.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    constexpr double golden = 0.3819660112501051; ///< (3 - √5) / 2.

    struct Trial
    {
      double x;
      double value;
    };

    /// The step from `best` to the vertex of the parabola through three trials.
    double parabolicStep(const Trial& best, const Trial& second, const Trial& third)
    {
      const double r = (best.x - second.x) * (best.value - third.value);
      const double q = (best.x - third.x) * (best.value - second.value);
      return ((best.x - second.x) * r - (best.x - third.x) * q) / (2 * (q - r));
    }

    /// An interval that holds a minimum, with the three best trials so far.
    class Bracket
    {
    public:
      Bracket(double lower, double upper, Trial first) : lower_(lower), upper_(upper), best_(first), second_(first), third_(first) {}

      [[nodiscard]] double best() const { return best_.x; }
      [[nodiscard]] bool isNarrow() const { return std::abs(best_.x - middle_()) <= 2 * tolerance_() - (upper_ - lower_) / 2; }

      /// The parabola's vertex if that lies inside and the steps are shrinking; else the golden section of the larger part.
      double nextPlace()
      {
        const double proposal = parabolicStep(best_, second_, third_);
        const double target = best_.x + proposal;
        const bool shrinking = std::abs(step_before_) > tolerance_() && std::abs(proposal) < std::abs(step_before_) / 2;
        if (shrinking && target > lower_ && target < upper_)
        {
          const bool near_end = std::min(target - lower_, upper_ - target) < 2 * tolerance_();
          step_before_ = step_;
          step_ = near_end ? std::copysign(tolerance_(), middle_() - best_.x) : proposal;
        }
        else
        {
          step_before_ = (best_.x >= middle_() ? lower_ : upper_) - best_.x;
          step_ = golden * step_before_;
        }
        return best_.x + std::copysign(std::max(std::abs(step_), tolerance_()), step_);
      }

      /// The worse of the trial and the best so far becomes the bound on its side.
      void take(const Trial& trial)
      {
        const bool better = trial.value <= best_.value;
        const double winner = better ? trial.x : best_.x;
        const double loser = better ? best_.x : trial.x;
        if (loser < winner) lower_ = loser;
        else upper_ = loser;

        if (better)
        {
          third_ = std::exchange(second_, best_);
          best_ = trial;
        }
        else if (trial.value <= second_.value || second_.x == best_.x) third_ = std::exchange(second_, trial);
        else if (trial.value <= third_.value || third_.x == best_.x || third_.x == second_.x) third_ = trial;
      }

    private:
      [[nodiscard]] double middle_() const { return (lower_ + upper_) / 2; }
      [[nodiscard]] double tolerance_() const { return 1e-4 / 3 + 2e-8 * std::abs(best_.x); }

      double lower_;
      double upper_;
      Trial best_;
      Trial second_;
      Trial third_;
      double step_ = 0;
      double step_before_ = 0;
    };
  }

  double minimiseByBrent(const std::function<double(double)>& f, double lower, double upper)
  {
    const double start = std::lerp(lower, upper, golden);
    Bracket bracket(lower, upper, {start, f(start)});
    for (int round = 0; round < 500 && !bracket.isNarrow(); ++round)
    {
      const double x = bracket.nextPlace();
      bracket.take({x, f(x)});
    }
    return bracket.best();
  }
}
