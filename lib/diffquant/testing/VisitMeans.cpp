#include <diffquant/design/Plexes.h>
#include <diffquant/prepare/Replicates.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/testing/VisitMeans.h>

namespace DiffQuant
{
  VisitMeans averageVisits(const Results& results, std::span<const int> rows)
  {
    Design design = results.design;
    RunLog unheard;
    joinPlexesOfSubjects(design, unheard);
    std::vector<std::vector<int>> repeats = setsToAverage(design);
    std::erase_if(repeats, [&](const std::vector<int>& samples) { return !design.samples[samples.front()].isTested(); });

    std::vector<int> firsts;
    Matrix means(length(rows), length(repeats));
    for (int v = 0; v < length(repeats); ++v)
    {
      firsts.push_back(repeats[v].front());
      for (int i = 0; i < length(rows); ++i)
      {
        RunningMean abundance;
        for (const int s : repeats[v]) abundance.add(results.abundances(rows[i], s));
        means(i, v) = abundance.value();
      }
    }
    return {withPlexBlock(design.select(firsts)), std::move(means)};
  }
}
