#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/Confounding.h>
#include <diffquant/design/JointTests.h>
#include <diffquant/stats/LeastSquares.h>

#include <algorithm>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    /// A contrast, with a model that holds nothing but the conditions and its own slope.
    struct BareModel
    {
      Design design;
      Contrast contrast;

      BareModel(const Design& full, Contrast asked) : design{full.samples, full.conditions}, contrast(std::move(asked))
      {
        design.kind = full.kind;
        if (!contrast.isSlope()) return;
        design.slopes = std::max(1, length(contrast.by_condition));
        const auto first = full.covariates.begin() + std::exchange(contrast.slope, 0);
        design.covariates.assign(first, first + design.slopes);
      }

      [[nodiscard]] bool isSpoiltBy(const std::vector<Factor>& blocks, const std::vector<Covariate>& covariates) const
      {
        Design wider = design;
        wider.blocks = blocks;
        wider.covariates.insert(wider.covariates.end(), covariates.begin(), covariates.end());
        return !isEstimable(wider, {contrast});
      }
    };

    /// The blocks and covariates that spoil the contrast: each that does so alone, or else all together.
    std::vector<std::string> confounders(const Design& design, const Contrast& contrast)
    {
      const BareModel bare(design, contrast);
      std::vector<std::string> alone;
      std::vector<std::string> all;
      const auto note = [&](const std::string& name, bool spoils) {
        all.push_back(name);
        if (spoils) alone.push_back(name);
      };
      for (const Factor& block : design.blocks) note(block.name, bare.isSpoiltBy({block}, {}));
      for (int k = 0; k < length(design.covariates); ++k)
        if (!contrast.isSlope() || k < contrast.slope || k >= contrast.slope + bare.design.slopes)
          note(design.covariates[k].name, bare.isSpoiltBy({}, {design.covariates[k]}));
      return alone.empty() ? all : alone;
    }

    void refuseSlopeOfConditions(const Design& design, const Contrast& contrast)
    {
      if (contrast.isSlope() && BareModel(design, contrast).isSpoiltBy({}, {}))
        throw Error(Fault::IncompatibleData,
                    "The design is confounded: '{0}' is the same within each condition, so its slope cannot be told apart from the "
                    "conditions. For the slope alone, give -condition {0} as well; to compare the conditions, leave -slopes out.",
                    contrast.label);
    }
  }

  bool isEstimable(const Design& design, const Contrasts& contrasts)
  {
    const Matrix x = design.modelMatrix();
    const LeastSquares model(x, design.testedSamples());
    return std::ranges::all_of(contrasts, [&](const Contrast& contrast) { return model.weigh(design.weightsOf(contrast)).has_value(); });
  }

  void refuseConfounding(const Design& design, const Contrasts& contrasts)
  {
    if (isEstimable(design, contrasts)) return;
    for (const Contrast& contrast : contrasts) refuseSlopeOfConditions(design, contrast);
    for (const Contrast& contrast : contrasts)
      if (!isEstimable(design, {contrast}))
        throw Error(Fault::IncompatibleData,
                    "The design is confounded: the {} '{}' cannot be told apart from {}, which changes whenever {} does. "
                    "Take that out of {}, and bear in mind that the results then mix both effects.",
                    contrast.isSlope() ? "slope of" : "contrast", contrast.label, quoteList(confounders(design, contrast)),
                    contrast.isSlope() ? "it" : "the condition",
                    design.slopes > 0 ? "-blocks, -covariates and -slopes" : "-blocks and -covariates");
  }

  void refuseConfoundedJointTests(const Design& design, const Contrasts& contrasts)
  {
    for (const Contrast& joint : jointTestsAmong(contrasts))
      for (const Contrast& contrast : partsOfJointTest(joint, design))
        if (!isEstimable(design, {contrast}))
          throw Error(Fault::IncompatibleData,
                      "{0} compares all conditions, and '{1}' cannot be told apart from {2}, which changes whenever the condition does. "
                      "Leave {0} out.",
                      joint.option(), contrast.label, quoteList(confounders(design, contrast)));
  }
}
