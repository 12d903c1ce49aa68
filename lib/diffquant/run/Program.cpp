#include <diffquant/base/Error.h>
#include <diffquant/io/DesignFile.h>
#include <diffquant/io/text/OutputName.h>
#include <diffquant/run/Program.h>

#include <algorithm>
#include <filesystem>

namespace DiffQuant
{
  OptionList StudySource::bindOptions()
  {
    Option in = Option::file("in", input, {"consensusXML", "mzTab", "tsv", "csv", "txt", "parquet", "xlsx"},
                             "Quantified peptides or proteins: consensusXML, mzTab, or a table, as text, Parquet or .xlsx. Text may be "
                             "gzipped.");
    in.required = true;
    return {in, Option::file("design", design, {"tsv", "csv", "txt", "xlsx"},
                             "Sample table, OpenMS experimental design or SDRF, as text or .xlsx. Not needed if the input names its "
                             "conditions.")};
  }

  LoadedInput StudySource::load(ReadOptions reading, const DesignOptions& options, RunLog& log) const
  {
    if (input.empty()) throw Error(Fault::MissingOption, "No input was given. Name a consensusXML, mzTab or table with -in.");
    std::optional<DesignTable> table;
    if (!design.empty()) table = readDesignFile(design, log, tables);
    reading.tables = tables;
    const Reader reader = [&](const ReadOptions& settled, RunLog& to) { return read(input, settled, to); };
    return loadInput(reader, std::move(table), std::move(reading), options, log);
  }

  OptionList Program::bindOptions()
  {
    OptionList all;
    for (const OptionList& paragraph : bindParagraphs()) all.insert(all.end(), paragraph.begin(), paragraph.end());
    return all;
  }

  void refuseSameFiles(const OptionList& options)
  {
    OptionList taken;
    std::ranges::copy_if(options, std::back_inserter(taken), &Option::isInput);
    for (const Option& output : options)
    {
      if (output.kind != Option::Kind::OutputFile) continue;
      const std::string& path = output.defaults.front();
      for (const Option& other : taken)
        if (std::ranges::any_of(other.defaults, [&](const std::string& each) { return isSameFile(path, each); }))
          throw Error(Fault::BadOption, "-{} and -{} name the same file, {}. Give the output a name of its own.", output.name, other.name,
                      path);
      taken.push_back(output);
    }
  }

  void checkOutputs(const OptionList& options, RunLog& log)
  {
    refuseSameFiles(options);
    for (const Option& output : options)
    {
      if (output.kind != Option::Kind::OutputFile || output.defaults.front().empty()) continue;
      const std::string& path = output.defaults.front();
      std::error_code ignored;
      if (!std::filesystem::is_fifo(path, ignored)) const OutputFile probe(path);
      checkOutputName(path, output.allowed, "-" + output.name, log);
    }
  }
}
