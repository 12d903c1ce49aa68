#include <diffquant/stats/Cholesky.h>
#include <diffquant/stats/NelderMead.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    using Function = std::function<double(std::span<const double>)>;

    struct Vertex
    {
      std::vector<double> place;
      double value = 0;
    };

    /// The point `from` + share (`to` - `from`).
    Vertex along(const Function& f, std::vector<double> from, std::span<const double> to, double share)
    {
      for (int i = 0; i < length(from); ++i) from[i] += share * (to[i] - from[i]);
      const double value = f(from);
      return {std::move(from), value};
    }

    /// The vertices are sorted, the best first.
    void improve(const Function& f, std::vector<Vertex>& simplex)
    {
      const int n = length(simplex) - 1;
      std::vector<double> centre(n);
      for (int v = 0; v < n; ++v)
        for (int i = 0; i < n; ++i) centre[i] += simplex[v].place[i] / n;
      Vertex& worst = simplex.back();
      const Vertex reflected = along(f, centre, worst.place, -1);
      if (reflected.value < simplex.front().value)
      {
        const Vertex expanded = along(f, centre, worst.place, -2);
        worst = expanded.value < reflected.value ? expanded : reflected;
      }
      else if (reflected.value < simplex[n - 1].value) worst = reflected;
      else if (const Vertex contracted = along(f, centre, worst.place, reflected.value < worst.value ? -0.5 : 0.5);
               contracted.value < std::min(worst.value, reflected.value))
        worst = contracted;
      else
        for (int v = 1; v <= n; ++v) simplex[v] = along(f, simplex.front().place, simplex[v].place, 0.5);
    }

    /// By central differences. No step is made unless the curvature is positive in every direction.
    std::vector<double> newtonStep(const Function& f, const Vertex& from)
    {
      constexpr double h = 1e-3;
      const int n = length(from.place);
      const auto moved = [&](int i, int j, double by) {
        std::vector<double> place = from.place;
        place[i] += by;
        if (j != i) place[j] += by;
        return f(place);
      };
      std::vector<double> step(n);
      Matrix curvature(n, n);
      for (int i = 0; i < n; ++i)
        for (int j = i; j >= 0; --j)
        {
          const double up = moved(i, j, h);
          const double down = moved(i, j, -h);
          const double second = (up + down - 2 * from.value) / (h * h);
          curvature(i, j) = j == i ? second : (second - curvature(i, i) - curvature(j, j)) / 2;
          if (j == i) step[i] = (down - up) / (2 * h);
        }
      const SemidefiniteCholesky factor(std::move(curvature), 1e-9);
      if (factor.rank() < n) return from.place;
      factor.solveLower(step);
      factor.solveUpper(step);
      for (int i = 0; i < n; ++i) step[i] += from.place[i];
      return step;
    }

    std::vector<double> polish(const Function& f, Vertex best)
    {
      constexpr int steps = 4;
      for (int step = 0; step < steps; ++step)
        if (Vertex next = along(f, best.place, newtonStep(f, best), 1); next.value < best.value + 1e-6) best = std::move(next);
      return best.place;
    }
  }

  std::vector<double> minimiseBySimplex(const Function& f, const std::vector<double>& start, double step, double tolerance)
  {
    std::vector<Vertex> simplex(start.size() + 1, {start});
    for (int i = 0; i < length(start); ++i) simplex[i + 1].place[i] += step;
    for (Vertex& vertex : simplex) vertex.value = f(vertex.place);
    for (int steps = 0;; ++steps)
    {
      std::ranges::stable_sort(simplex, {}, &Vertex::value);
      if (simplex.back().value - simplex.front().value < tolerance || steps == 200 * length(start)) return polish(f, simplex.front());
      improve(f, simplex);
    }
  }
}
