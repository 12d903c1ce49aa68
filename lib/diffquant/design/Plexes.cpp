#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/model/Abilities.h>
#include <diffquant/stats/LeastSquares.h>

#include <algorithm>

namespace DiffQuant
{
  Design withPlexBlock(Design design)
  {
    Factor plexes = design.plexes();
    if (plexes.categories.size() > 1 && std::ranges::count(design.blocks, plexes.category, &Factor::category) == 0)
      design.blocks.push_back(std::move(plexes));
    return design;
  }

  int residualDf(const Design& design)
  {
    const Matrix x = design.modelMatrix();
    return LeastSquares(x, design.testedSamples()).residualDf();
  }

  bool hasReplicatePlexes(const Design& design)
  {
    return residualDf(withPlexBlock(design)) < residualDf(design);
  }

  std::vector<int> contrastsAcrossPlexes(const Design& design, const Contrasts& contrasts)
  {
    if (design.plexes().categories.size() < 2) return {};
    const Matrix x = withPlexBlock(design).modelMatrix();
    const LeastSquares model(x, design.testedSamples());
    return indicesWhere(length(contrasts), [&](int c) { return !model.weigh(design.weightsOf(contrasts[c])); });
  }

  std::string quoteLabels(const Contrasts& contrasts, std::span<const int> places)
  {
    std::vector<std::string> labels;
    for (const int c : places) labels.push_back(contrasts[c].label);
    return quoteList(labels);
  }

  void refuseContrastsAcrossPlexes(const Design& design, const Contrasts& contrasts, std::string_view reason, RunLog& log)
  {
    const std::vector<int> across = contrastsAcrossPlexes(design, contrasts);
    if (across.empty()) return;
    const std::string message = fmt::format("{} cannot be tested: each condition has a plex of its own, and {}. {} can link the plexes "
                                            "through their reference channels (-reference), if they have any.",
                                            quoteLabels(contrasts, across), reason, toolsWith(&Abilities::across_lone_plexes, design.kind));
    if (across.size() == contrasts.size()) throw Error(Fault::IncompatibleData, "{}", message);
    log.warn("{}", message);
  }
}
