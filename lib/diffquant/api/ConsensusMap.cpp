#include <diffquant/api/Run.h>
#include <diffquant/io/openms/OpenMsReader.h>

#include <DiffQuant/ConsensusMap.h>

namespace DiffQuant::Api
{
  Outcome analyse(Tool tool, const OpenMS::ConsensusMap& map, const std::string& design, const Options& options)
  {
    const auto read = [&](const std::string& source, const ReadOptions& reading, RunLog& log) {
      refuseTableOptions(source, reading);
      return Input{convertConsensusMap(map, source, log), {}};
    };
    return Run::analyse(requestFor(tool, "the ConsensusMap", design, options), read, {});
  }
}
