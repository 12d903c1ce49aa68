#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/FeatureTable.h>
#include <diffquant/io/table/PerseusMatrix.h>
#include <diffquant/io/table/Sheet.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    using Texts = std::vector<std::string>;

    /// Text, categorical, numerical or multi-numerical.
    bool hasTypePrefix(std::string_view header)
    {
      return header.size() > 3 && std::string_view("TCNM").find(header.front()) != std::string_view::npos && header.substr(1, 2) == ": ";
    }

    std::string withoutTypePrefix(const std::string& header)
    {
      return hasTypePrefix(header) ? header.substr(3) : header;
    }

    /// A row that begins with #!{TAG}.
    struct Annotation
    {
      std::string tag;
      Texts cells;
    };

    struct Contents
    {
      Texts header;
      std::vector<Annotation> annotations;
      Sheet sheet; ///< The header and the other rows.
    };

    Contents load(TableRows& table)
    {
      Contents matrix;
      std::ranges::transform(table.header(), std::back_inserter(matrix.header), withoutTypePrefix);
      const auto add_row = [&](const Texts& cells) {
        matrix.sheet.rows.push_back({static_cast<int>(table.position())});
        for (const std::string& cell : cells) matrix.sheet.rows.back().cells.push_back(matrix.sheet.textCell(cell));
      };
      add_row(matrix.header);
      for (Texts cells(matrix.header.size()); table.nextRow();)
      {
        for (int c = 0; c < length(cells); ++c) cells[c] = table.text(c);
        const std::size_t end = cells.front().starts_with("#!{") ? cells.front().find('}') : std::string::npos;
        if (end == std::string::npos) add_row(cells);
        else
        {
          matrix.annotations.push_back({cells.front().substr(3, end - 3), cells});
          matrix.annotations.back().cells.front().erase(0, end + 1);
        }
      }
      return matrix;
    }

    std::vector<int> findMainColumns(const Contents& matrix, const TableRows& table)
    {
      const Texts& written = table.header();
      const auto types = std::ranges::find(matrix.annotations, "Type", &Annotation::tag);
      for (int c = 0; c < length(written) && types != matrix.annotations.end(); ++c)
        if (!written[c].empty() && findName(Texts{"E", "N", "C", "T", "M"}, types->cells[c]) < 0)
          throw Error(Fault::FileCorrupt,
                      "{}: the row #!{{Type}} gives the column '{}' the type '{}', which Perseus does not have. Export the matrix again.",
                      table.path(), written[c], types->cells[c]);
      const auto is_main = [&](int c) { return types == matrix.annotations.end() ? !hasTypePrefix(written[c]) : types->cells[c] == "E"; };
      return indicesWhere(length(written), [&](int c) { return !written[c].empty() && is_main(c); });
    }

    bool hasOneValuePerSample(const TableFormat& format)
    {
      return format.labels == LabelKind::None && format.occasion == TableFormat::Occasion::Any && format.sign.holds == nullptr &&
             std::ranges::all_of(format.patterns, [](const ColumnPattern& pattern) { return pattern.channel == 0; });
    }

    /// The program's format gives the filters and the counts. Its intensities are the main columns, also if the user has renamed them.
    std::optional<TableLayout> layOut(const Texts& header, std::span<const int> main, const ReadOptions& options)
    {
      std::vector<const TableFormat*> formats = fittingFormats(header, options.protein_column);
      std::erase_if(formats, [&](const TableFormat* format) {
        return format->isLong() || (format->occasion == TableFormat::Occasion::Ratios && (!options.ratios || options.channels_wanted));
      });
      Texts main_alone(header.size());
      for (const int c : main) main_alone[c] = header[c];
      for (const TableFormat* format : formats)
        for (const std::string_view name : options.intensity_column.empty() ? format->intensity : Header{options.intensity_column})
          if (std::optional<TableLayout> layout = findIntensity(*format, name, main_alone)) return layout;
      const auto plain = std::ranges::find_if(formats, [](const TableFormat* format) { return hasOneValuePerSample(*format); });
      if (plain == formats.end() || main.empty()) return std::nullopt;
      if (!options.intensity_column.empty())
        throw Error(Fault::BadOption, "-intensity_column names '{}', which heads none of the matrix's main columns. Leave the option out.",
                    options.intensity_column);
      TableLayout layout{*plain};
      for (const int c : main) layout.intensities.push_back({c, header[c], ""});
      return layout;
    }

    std::optional<DesignTable> designOf(const Contents& matrix, const TableLayout& layout, const std::string& source)
    {
      DesignTable design{source, {"sample"}};
      const bool channels = !layout.intensities.front().channel.empty();
      if (channels) design.columns = {"run", "channel"};
      for (const IntensityColumn& each : layout.intensities)
        design.rows.push_back(channels ? Texts{each.run.empty() ? "1" : each.run, each.channel} : Texts{each.run});
      for (const Annotation& annotation : matrix.annotations)
      {
        const bool categorical = annotation.tag.starts_with("C:");
        if (!categorical && !annotation.tag.starts_with("N:")) continue;
        design.columns.push_back(annotation.tag.substr(2));
        if (categorical && design.condition_columns.empty()) design.condition_columns = {design.columns.back()};
        for (int row = 0; row < length(design.rows); ++row) design.rows[row].push_back(annotation.cells[layout.intensities[row].column]);
      }
      return length(design.columns) > (channels ? 2 : 1) ? std::optional(design) : std::nullopt;
    }

    /// Perseus does not record what it has imputed.
    void mentionImputation(const Measurements& data, RunLog& log)
    {
      for (const InputBlock& block : data.blocks)
        for (const InputColumn& column : block.columns)
          if (column.rows || std::ranges::any_of(column.values, isMissing)) return;
      log.info("The matrix has no missing values. If Perseus has imputed them, export the matrix from before that step: imputed values "
               "would be tested as if they had been measured.");
    }
  }

  bool isCopiedPerseusHeader(const Texts& cells)
  {
    return std::ranges::any_of(cells, [](const std::string& cell) { return cell.starts_with("T: "); });
  }

  bool isPerseusMatrix(const TableSource& source)
  {
    const auto shows_perseus = [](const Texts& cells) {
      return isCopiedPerseusHeader(cells) || (cells.size() > 1 && cells[0].starts_with("#!{"));
    };
    return !source.open(shows_perseus)->header().empty();
  }

  Input readPerseusMatrix(const TableSource& source, const ReadOptions& options, RunLog& log)
  {
    std::unique_ptr<TableRows> table = source.open(isCopiedPerseusHeader);
    if (table->header().empty()) table = source.open({});
    Contents matrix = load(*table);
    table->mentionEncoding(log);
    ReadOptions settled = options;
    settled.protein_column = withoutTypePrefix(options.protein_column);
    std::ranges::transform(options.keep_columns, settled.keep_columns.begin(), withoutTypePrefix);
    const std::vector<int> main = findMainColumns(matrix, *table);
    const std::optional<TableLayout> layout = layOut(matrix.header, main, settled);
    if (!layout)
      throw Error(Fault::FileCorrupt,
                  "{} is a matrix of Perseus, in which DiffQuant finds {}. It needs the samples as main columns, and the column that names "
                  "the proteins, which -protein_column can choose among {}.",
                  source.name, main.empty() ? "no main column" : "no proteins", quoteList(matrix.header, 100));
    log.info("{} is a matrix of Perseus, and its main columns are the samples.", source.name);
    const std::optional<DesignTable> design = designOf(matrix, *layout, source.name);
    Input input = readLaidOutTable(*tableInSheet(source.name, std::move(matrix.sheet)).open({}), *layout, settled, log);
    mentionImputation(input.measurements, log);
    input.design = design;
    return input;
  }
}
