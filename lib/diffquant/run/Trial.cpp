#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/run/Methods.h>
#include <diffquant/run/Question.h>
#include <diffquant/run/Trial.h>
#include <diffquant/testing/Calls.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr int most_protein_lists = 500;
    constexpr int most_contrasts = 3;

    void thinOut(Measurements& measurements)
    {
      std::vector<bool> used(measurements.catalog.parents.size());
      for (const InputBlock& block : measurements.blocks)
        for (const Feature& feature : block.features) used[feature.parents] = true;
      std::vector<bool> kept(used.size());
      for (const int list : evenSelection(indicesWhere(length(used), [&](int i) { return used[i]; }), most_protein_lists))
        kept[list] = true;
      measurements.removeFeatures([&](const Feature& feature) { return !kept[feature.parents]; });
    }

    /// The first few, and one each of the kinds that some method refuses.
    Contrasts chooseTelling(const Design& design, const Contrasts& contrasts)
    {
      const std::vector<int> across = contrastsAcrossPlexes(design, contrasts);
      const auto weighted =
          std::ranges::find_if(contrasts, [](const Contrast& contrast) { return !contrast.asPair(); }) - contrasts.begin();
      return pick(contrasts, indicesWhere(length(contrasts), [&](int c) {
                    return c < most_contrasts || c == weighted || contrasts[c].isSlope() || (!across.empty() && c == across.front());
                  }));
    }
  }

  void tryEveryMethod(Measurements measurements, const Design& design, const Contrasts& contrasts, RunLog& log)
  {
    thinOut(measurements);
    const Contrasts telling = chooseTelling(design, contrasts);
    std::vector<std::string> takers;
    std::vector<std::pair<std::string, Error>> refusals;
    for (const std::unique_ptr<Method>& method : makeMethods())
    {
      try
      {
        RunLog unheard;
        Design model = design;
        checkQuestion({measurements, design, contrasts}, method->info());
        settleModel(model, contrasts, method->info().abilities, unheard);
        announceCalls(method->analyse(method->prepare(measurements, model, unheard), telling, unheard), method->common().fdr, unheard);
        takers.push_back(method->info().name);
      }
      catch (const Error& error)
      {
        refusals.emplace_back(method->info().name, error);
      }
    }
    if (takers.empty()) throw Error(refusals.front().second.fault(), "No tool takes this study. {}", refusals.front().second.what());
    log.info("Tools that take this study: {}.", join(takers, ", "));
    for (const auto& [tool, error] : refusals) log.info("{} refuses it: {}", tool, error.what());
  }
}
