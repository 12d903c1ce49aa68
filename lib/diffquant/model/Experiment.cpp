#include <diffquant/model/Experiment.h>

namespace DiffQuant
{
  std::vector<std::vector<int>> rowsByGroup(const Block& block, int groups)
  {
    std::vector<std::vector<int>> rows(groups);
    for (int row = 0; row < length(block.features); ++row) rows[block.features[row].group].push_back(row);
    return rows;
  }
}
