#include <diffquant/api/Run.h>
#include <diffquant/io/openms/OpenMsReader.h>

#include <DiffQuant/ConsensusMap.h>

namespace DiffQuant::Api
{
  Outcome analyse(Tool tool, const OpenMS::ConsensusMap& map, const std::string& design, const Options& options)
  {
    const Reader reader = [&](const ReadOptions& reading, RunLog& log) {
      const std::string source = "the ConsensusMap";
      refuseTableOptions(source, reading);
      return Input{convertConsensusMap(map, source, log), {}};
    };
    return Run::analyse(tool, reader, design, options);
  }
}
