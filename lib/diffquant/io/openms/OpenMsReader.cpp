#include <diffquant/base/Error.h>
#include <diffquant/io/mztab/MzTabLines.h>
#include <diffquant/io/openms/OpenMsReader.h>
#include <diffquant/io/text/OutputFile.h>
#include <diffquant/io/text/Xml.h>

#include <OpenMS/FORMAT/ConsensusXMLFile.h>
#include <OpenMS/FORMAT/MzTabFile.h>

#if __has_include(<OpenMS/SYSTEM/TempFiles.h>) // from OpenMS 3.6 on
#include <OpenMS/SYSTEM/TempFiles.h>
using TemporaryFiles = OpenMS::TempFiles;
#else
#include <OpenMS/SYSTEM/File.h>
using TemporaryFiles = OpenMS::File;
#endif

namespace DiffQuant
{
  namespace
  {
    Measurements loadConsensusXml(const std::string& path, RunLog& log)
    {
      InputStream stream(path); // OpenMS's parser has no limits, so ours sees the file first
      parseXml(path, [&](std::span<char> buffer) { return stream.read(buffer); },
               {[](const XmlElement&) {}, [](std::u16string_view) {}, {}});
      OpenMS::ConsensusMap map;
      OpenMS::ConsensusXMLFile().load(path, map);
      return convertConsensusMap(map, path, log);
    }

    /// MzTabFile takes neither gzip nor quotes, and reads past the end of a short row, so it gets a checked, plain copy.
    Input loadMzTab(const std::string& path, RunLog& log)
    {
      const std::string copy = TemporaryFiles::getTemporaryFile(); // deleted when the program ends
      OutputFile out(copy);
      for (MzTabLines lines(path); lines.next();) out << joinCells(lines.cells());
      out.commit();
      OpenMS::MzTab mztab;
      OpenMS::MzTabFile().load(copy, mztab);
      return convertMzTab(mztab, path, log);
    }
  }

  Input readWithOpenMs(const std::string& path, const ReadOptions& options, RunLog& log)
  {
    const FileKind kind = detectFileKind(path);
    if (kind == FileKind::Table)
      throw Error(Fault::BadOption, "-reader openms reads consensusXML and mzTab, and {} is a table. Leave the option out.", path);
    refuseTableOptions(path, options);
    try
    {
      return kind == FileKind::MzTab ? loadMzTab(path, log) : Input{loadConsensusXml(path, log), {}};
    }
    catch (const OpenMS::Exception::BaseException& error)
    {
      throw Error(Fault::FileCorrupt, "OpenMS cannot load {} ({}). Try without -reader openms: the streaming reader takes more files.",
                  path, error.what());
    }
  }
}
