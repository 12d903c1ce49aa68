#include "InputTool.h"

#include <diffquant/base/Error.h>
#include <diffquant/io/DesignFile.h>
#include <diffquant/io/openms/OpenMsReader.h>

namespace DiffQuant
{
  namespace
  {
    const Choices<bool> readers{{"streaming", false}, {"openms", true}};
  }

  void InputTool::registerInputs_()
  {
    registerInput_("in",
                   "Quantified peptides or proteins: consensusXML, mzTab, or a table, as text, Parquet or .xlsx. Text may be gzipped.",
                   {"consensusXML", "mzTab", "tsv", "csv", "txt", "parquet", "xlsx"}, true);
    registerInput_("design",
                   "Sample table, OpenMS experimental design or SDRF, as text or .xlsx. Not needed if the input names its conditions.",
                   {"tsv", "csv", "txt", "xlsx"});
  }

  void InputTool::registerReadingOptions_(const OptionList& options)
  {
    register_(options);
    register_({Option::choice("reader", read_with_openms_, readers,
                              "Read consensusXML and mzTab by streaming, or with OpenMS's own slower classes.")
                   .advanced()});
  }

  LoadedInput InputTool::load_(const ReadOptions& reading, const DesignOptions& design, RunLog& log) const
  {
    const std::string path = getPath_("in");
    if (path.empty()) throw Error(Fault::MissingOption, "No input was given. Name a consensusXML, mzTab or table with -in.");
    std::optional<DesignTable> table;
    if (!getPath_("design").empty()) table = readDesignFile(getPath_("design"), log);
    const auto read = read_with_openms_ ? readWithOpenMs : readInput;
    return loadInput([&](const ReadOptions& options, RunLog& to) { return read(path, options, to); }, std::move(table), reading, design,
                     log);
  }
}
