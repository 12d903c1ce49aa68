#include <diffquant/design/Plexes.h>
#include <diffquant/review/Hints.h>
#include <diffquant/review/UnusedColumns.h>

#include <fmt/format.h>

namespace DiffQuant
{
  std::vector<std::string> hintAtUnusedColumns(const Design& design, const PrincipalComponents& components)
  {
    constexpr double least_share = 0.05; // of all variance, for a component to show in a plot
    const Design model = withPlexBlock(design);
    std::vector<std::string> hints;
    for (const Explanation& best : explainComponents(model, listUnusedColumns(model), components, least_share))
      hints.push_back(fmt::format("The column '{}' explains {:.0f} % of principal component {}{} ({:.0f} % of the variance), and the model "
                                  "does not use it. {} would allow for it.",
                                  design.columns[best.column.place], 100 * best.explained, best.component + 1,
                                  batchesOf(design).empty() ? "" : " without plexes and blocks", 100 * components.shares[best.component],
                                  best.column.option(design)));
    return hints;
  }
}
