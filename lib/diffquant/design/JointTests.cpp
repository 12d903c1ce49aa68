#include <diffquant/base/Error.h>
#include <diffquant/design/Contrasts.h>
#include <diffquant/design/Factorial.h>
#include <diffquant/design/JointTests.h>
#include <diffquant/stats/LeastSquares.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr double least_weight = 1e-9;

    /// A row per condition, and a 0/1 column per category of each factor.
    Matrix additiveModel(const Contrast& joint, int conditions)
    {
      int width = 0;
      for (const std::vector<int>& factor : joint.additive_factors) width += std::ranges::max(factor) + 1;
      Matrix x(conditions, width, 0);
      int first = 0;
      for (const std::vector<int>& factor : joint.additive_factors)
      {
        for (int c = 0; c < conditions; ++c) x(c, first + factor[c]) = 1;
        first += std::ranges::max(factor) + 1;
      }
      return x;
    }

    /// The share of each condition's mean in the prediction; empty if there is none.
    std::vector<double> predictCondition(const Contrast& joint, int conditions, int condition, std::span<const int> known)
    {
      if (joint.additive_factors.empty())
      {
        std::vector<double> shares(conditions);
        for (const int c : known) shares[c] = 1.0 / length(known);
        return shares;
      }
      const ModelMatrix x = additiveModel(joint, conditions);
      const LeastSquares model(x, std::vector(known.begin(), known.end()));
      const std::optional<std::vector<double>> basis = model.weigh(x.row(condition));
      return basis ? model.influence(*basis) : std::vector<double>();
    }

    /// Helmert's contrasts with unit length.
    Matrix anyDifference(const Design& design)
    {
      Matrix hypothesis(length(design.conditions) - 1, design.testedColumns(), 0);
      for (int row = 0; row < hypothesis.rows(); ++row)
      {
        const double earlier = row + 1;
        for (int c = 0; c <= row + 1; ++c) hypothesis(row, c) = (c <= row ? -1 : earlier) / std::sqrt(earlier * (earlier + 1));
      }
      return hypothesis;
    }

    /// By Gram and Schmidt.
    Matrix orthonormalBasis(const Contrasts& contrasts, int columns)
    {
      Matrix basis(length(contrasts), columns, 0);
      int rank = 0;
      for (const Contrast& contrast : contrasts)
      {
        std::vector<double> rest = contrast.weights;
        for (int row = 0; row < rank; ++row)
        {
          const double overlap = dot(rest, basis.row(row));
          for (int c = 0; c < length(rest); ++c) rest[c] -= overlap * basis(row, c);
        }
        const double size = std::sqrt(dot(rest, rest));
        if (size < least_weight) continue;
        for (int c = 0; c < length(rest); ++c) basis(rank, c) = rest[c] / size;
        ++rank;
      }
      return basis.selectRows(indices(rank));
    }
  }

  std::vector<double> deviationOf(const Contrast& joint, int conditions, int condition, std::span<const int> known)
  {
    std::vector<double> weights = predictCondition(joint, conditions, condition, known);
    if (weights.empty()) return {};
    for (double& weight : weights) weight = std::abs(weight) < least_weight ? 0 : -weight;
    weights[condition] += 1;
    return weights[condition] < least_weight ? std::vector<double>() : weights;
  }

  Contrasts listDeviations(const Contrast& joint, int conditions)
  {
    Contrasts deviations;
    const std::vector<int> all = indices(conditions);
    for (const int c : all)
      if (std::vector<double> weights = deviationOf(joint, conditions, c, all); !weights.empty())
        deviations.push_back({joint.label, std::move(weights)});
    return deviations;
  }

  Contrasts partsOfJointTest(const Contrast& joint, const Design& design)
  {
    if (joint.isOverall()) return chooseContrasts(design.conditions, {}, design.conditions.front());
    return listDeviations(joint, length(design.conditions));
  }

  Matrix hypothesisOf(const Contrast& joint, const Design& design)
  {
    if (joint.isOverall()) return anyDifference(design);
    return orthonormalBasis(listDeviations(joint, length(design.conditions)), design.testedColumns());
  }

  Contrasts withJointTests(Contrasts contrasts, const Design& design, bool overall, bool interaction)
  {
    if (overall) contrasts = withOverall(std::move(contrasts));
    if (!interaction) return contrasts;
    Contrast added = interactionOf(design);
    if (std::ranges::count(contrasts, added.label, &Contrast::label) > 0)
      throw Error(Fault::BadOption, "The label '{}' is that of -interaction. Give your contrast another: 'name = B - A'.", added.label);
    contrasts.push_back(std::move(added));
    return contrasts;
  }

  Contrasts jointTestsAmong(Contrasts contrasts)
  {
    std::erase_if(contrasts, [](const Contrast& contrast) { return !contrast.isJoint(); });
    return contrasts;
  }

  Contrasts withoutJointTests(Contrasts contrasts)
  {
    std::erase_if(contrasts, [](const Contrast& contrast) { return contrast.isJoint(); });
    return contrasts;
  }
}
