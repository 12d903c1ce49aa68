#include <diffquant/model/Experiment.h>

namespace DiffQuant
{
  std::vector<std::vector<int>> rowsByGroup(const RunMatrix& run, int groups)
  {
    std::vector<std::vector<int>> rows(groups);
    for (int row = 0; row < length(run.features); ++row) rows[run.features[row].group].push_back(row);
    return rows;
  }
}
