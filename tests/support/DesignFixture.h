#pragma once
// Inputs that have columns and no values, for tests of designs.

#include <support/Matchers.h>

#include <diffquant/io/DesignFile.h>
#include <diffquant/model/Channels.h>

namespace DiffQuant::Testing
{
  using Names = std::vector<std::string>;

  inline Measurements runs(const Names& names)
  {
    Measurements data{"input"};
    data.blocks.emplace_back();
    for (const std::string& name : names) data.blocks[0].columns.push_back({name});
    return data;
  }

  inline Measurements isobaricFiles(const Names& files, const Names& channels)
  {
    Measurements data{"input", "", {.labels = LabelKind::Isobaric}};
    for (const std::string& file : files)
    {
      InputBlock& block = data.blocks.emplace_back();
      for (const std::string& channel : channels) block.columns.push_back({file, {}, channel});
      numberChannels(block.columns);
    }
    return data;
  }

  class Designs : public testing::Test
  {
  protected:
    Design resolve(const std::string& text, const Measurements& data, const DesignOptions& options = {})
    {
      DesignTable table = readDesignFile(temporaryFile("design.csv", text), log);
      fitToInput(table, data, options, log);
      return resolveDesign(table, data, options, log);
    }

    /// "name:condition:subject:sources" for each sample, a source being block.column.
    static Names outline(const Design& design)
    {
      Names lines;
      for (const Sample& sample : design.samples)
      {
        lines.push_back(
            fmt::format("{}:{}:{}:", sample.name, sample.condition < 0 ? "-" : design.conditions[sample.condition], sample.subject));
        for (const ColumnRef& source : sample.sources) lines.back() += fmt::format(" {}.{}", source.block, source.column);
      }
      return lines;
    }

    static Names subjectsOf(const Design& design)
    {
      Names subjects;
      for (const Sample& sample : design.samples) subjects.push_back(sample.subject);
      return subjects;
    }

    /// Those since the last call, one per line.
    std::string takeWarnings()
    {
      std::string text;
      for (const RunLog::Message& message : log.messages())
        if (message.severity == RunLog::Severity::Warning) text += message.text + '\n';
      log = {};
      return text;
    }

    RunLog log;
  };
}
