#pragma once

#include <diffquant/io/Input.h>

namespace OpenMS
{
  class ConsensusMap;
  class MzTab;
}

namespace DiffQuant
{
  /// `source` names the data in messages.
  [[nodiscard]] Measurements convertConsensusMap(const OpenMS::ConsensusMap& map, const std::string& source, RunLog& log);
  [[nodiscard]] Input convertMzTab(const OpenMS::MzTab& mztab, const std::string& source, RunLog& log);

  /// Like readInput, through OpenMS's ConsensusXMLFile and MzTabFile. These are slower, round consensusXML intensities to
  /// 32 bits, and reject some genuine files.
  [[nodiscard]] Input readWithOpenMs(const std::string& path, const ReadOptions& options, RunLog& log);
}
