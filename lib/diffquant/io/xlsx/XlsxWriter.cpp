#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/xlsx/XlsxWriter.h>
#include <diffquant/io/xlsx/Zip.h>
#include <diffquant/stats/Matrix.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    constexpr std::string_view declaration = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
    constexpr std::string_view main_space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    constexpr std::string_view relation_space = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    constexpr int header_style = 4; ///< After those of XlsxColumn::Style.

    /// A, B, ..., Z, AA, ...
    std::string columnLetters(int column)
    {
      return (column >= 26 ? columnLetters(column / 26 - 1) : "") + static_cast<char>('A' + column % 26);
    }

    /// A byte is at most one of Excel's characters.
    std::string withinCellLimit(const std::string& text)
    {
      constexpr std::size_t most = 32'767;
      constexpr std::string_view mark = " [cut here: Excel holds no more]";
      if (text.size() <= most) return text;
      std::size_t end = most - mark.size();
      while ((static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U) --end;
      return text.substr(0, end).append(mark);
    }

    /// What XML cannot hold is written _xHHHH_, so a text that looks like that has its first character written so too.
    void appendEscaped(std::string_view text, std::string& xml)
    {
      for (; !text.empty(); text.remove_prefix(1))
      {
        const char c = text.front();
        const bool looks_escaped = text.size() > 6 && text.starts_with("_x") && text[6] == '_';
        if (c == '&') xml += "&amp;";
        else if (c == '<') xml += "&lt;";
        else if (c == '>') xml += "&gt;";
        else if (looks_escaped || (isControl(c) && c != '\n' && c != '\t')) xml += fmt::format("_x{:04X}_", static_cast<int>(c));
        else if (!text.starts_with("\xEF\xBF\xBE") && !text.starts_with("\xEF\xBF\xBF")) xml += c;
        else
        {
          xml += text[2] == '\xBE' ? "_xFFFE_" : "_xFFFF_";
          text.remove_prefix(2);
        }
      }
    }

    void appendCell(const XlsxCell& cell, const std::string& letters, int row, int style, std::string& xml)
    {
      if (const double* number = std::get_if<double>(&cell))
      {
        if (!std::isfinite(*number)) return;
        const double held = std::isnormal(*number) ? *number : 0; // Excel has no subnormal numbers
        fmt::format_to(std::back_inserter(xml), R"(<c r="{}{}" s="{}"><v>{}</v></c>)", letters, row, style, formatNumber(held));
      }
      else if (const auto& text = std::get<std::string>(cell); !text.empty())
      {
        fmt::format_to(std::back_inserter(xml), R"(<c r="{}{}" s="{}" t="inlineStr"><is><t xml:space="preserve">)", letters, row, style);
        appendEscaped(withinCellLimit(text), xml);
        xml += "</t></is></c>";
      }
    }

    std::string describeLayout(const XlsxSheet& sheet)
    {
      const int frozen = sheet.frozen_columns;
      std::string xml = fmt::format(R"(<dimension ref="A1:{}{}"/>)", columnLetters(length(sheet.columns) - 1), sheet.rows + 1);
      xml += fmt::format(
          R"(<sheetViews><sheetView workbookViewId="0"><pane {}ySplit="1" topLeftCell="{}2" activePane="{}" state="frozen"/>)"
          "</sheetView></sheetViews><cols>",
          frozen > 0 ? fmt::format(R"(xSplit="{}" )", frozen) : "", columnLetters(frozen), frozen > 0 ? "bottomRight" : "bottomLeft");
      for (int c = 0; c < length(sheet.columns); ++c)
        xml += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", c + 1, sheet.columns[c].width);
      return xml + "</cols>";
    }

    std::string sheetXml(const XlsxSheet& sheet)
    {
      std::vector<std::string> letters(sheet.columns.size());
      std::ranges::transform(indices(length(letters)), letters.begin(), columnLetters);
      std::string xml = fmt::format(R"({}<worksheet xmlns="{}">{}<sheetData>)", declaration, main_space, describeLayout(sheet));
      for (int row = 0; row <= sheet.rows; ++row)
      {
        stopIfAsked();
        xml += fmt::format(R"(<row r="{}">)", row + 1);
        for (int c = 0; c < length(letters); ++c)
        {
          const XlsxColumn& column = sheet.columns[c];
          if (row == 0) appendCell(column.header, letters[c], 1, header_style, xml);
          else appendCell(column.cell(row - 1), letters[c], row + 1, static_cast<int>(column.style), xml);
        }
        xml += "</row>";
      }
      xml += fmt::format(R"(</sheetData><autoFilter ref="A1:{}{}"/></worksheet>)", letters.back(), sheet.rows + 1);
      return xml;
    }

    std::string stylesXml()
    {
      return fmt::format(
          R"({}<styleSheet xmlns="{}">)"
          R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
          R"(<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>)"
          R"(<fill><patternFill patternType="solid"><fgColor rgb="FFE4EBF2"/></patternFill></fill></fills>)"
          R"(<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>)"
          R"(<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>)"
          R"(<cellXfs count="5"><xf numFmtId="0" xfId="0"/>)"
          R"(<xf numFmtId="2" xfId="0" applyNumberFormat="1"/>)"
          R"(<xf numFmtId="11" xfId="0" applyNumberFormat="1"/>)"
          R"(<xf xfId="0" applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf>)"
          R"(<xf fontId="1" fillId="2" xfId="0" applyFont="1" applyFill="1" applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf>)"
          R"(</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>)",
          declaration, main_space);
    }

    /// Excel wants a name for the range of each filter.
    std::string workbookXml(std::span<const XlsxSheet> sheets)
    {
      std::string list;
      std::string filters;
      for (int i = 0; i < length(sheets); ++i)
      {
        list += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="rId{1}"/>)", sheets[i].name, i + 1);
        filters += fmt::format(R"(<definedName name="_xlnm._FilterDatabase" localSheetId="{}" hidden="1">'{}'!$A$1:${}${}</definedName>)",
                               i, sheets[i].name, columnLetters(length(sheets[i].columns) - 1), sheets[i].rows + 1);
      }
      return fmt::format(R"({}<workbook xmlns="{}" xmlns:r="{}"><bookViews><workbookView/></bookViews><sheets>{}</sheets>)"
                         "<definedNames>{}</definedNames></workbook>",
                         declaration, main_space, relation_space, list, filters);
    }

    /// Each is a type and a target, and they are numbered from 1.
    std::string relationsXml(const std::vector<std::pair<std::string, std::string>>& relations)
    {
      std::string xml =
          fmt::format(R"({}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">)", declaration);
      for (int i = 0; i < length(relations); ++i)
        xml += fmt::format(R"(<Relationship Id="rId{}" Type="{}/{}" Target="{}"/>)", i + 1, relation_space, relations[i].first,
                           relations[i].second);
      return xml + "</Relationships>";
    }

    std::string contentTypesXml(const std::vector<std::pair<std::string, std::string>>& parts)
    {
      constexpr std::string_view entry =
          R"(<Override PartName="/xl/{}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)";
      std::string xml = fmt::format(R"({}<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">)"
                                    R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
                                    R"(<Default Extension="xml" ContentType="application/xml"/>)",
                                    declaration);
      xml += fmt::format(entry, "workbook.xml", "sheet.main");
      for (const auto& [type, target] : parts) xml += fmt::format(entry, target, type);
      return xml + "</Types>";
    }
  }

  void checkSheetSize(const std::string& name, std::int64_t rows, std::int64_t columns)
  {
    constexpr int most_rows = 1'048'576;
    constexpr int most_columns = 16'384;
    if (rows < most_rows && columns <= most_columns) return;
    throw Error(Fault::BadOption,
                "The sheet '{}' of -out_xlsx could need {} rows and {} columns, and Excel takes {} and {}. Ask for fewer -contrasts, or "
                "leave the workbook out: -out_csv, -out_abundances and -out_sets have no such limits.",
                name, rows + 1, columns, most_rows, most_columns);
  }

  void writeXlsx(std::span<const XlsxSheet> sheets, OutputFile& out)
  {
    std::vector<std::pair<std::string, std::string>> parts;
    for (const XlsxSheet& sheet : sheets)
    {
      checkSheetSize(sheet.name, sheet.rows, length(sheet.columns));
      parts.emplace_back("worksheet", fmt::format("worksheets/sheet{}.xml", parts.size() + 1));
    }
    parts.emplace_back("styles", "styles.xml");
    std::vector<ZipEntry> entries{{"[Content_Types].xml", contentTypesXml(parts)},
                                  {"_rels/.rels", relationsXml({{"officeDocument", "xl/workbook.xml"}})},
                                  {"xl/workbook.xml", workbookXml(sheets)},
                                  {"xl/_rels/workbook.xml.rels", relationsXml(parts)},
                                  {"xl/styles.xml", stylesXml()}};
    for (int i = 0; i < length(sheets); ++i) entries.push_back({"xl/" + parts[i].second, sheetXml(sheets[i])});
    out << zipped(entries);
  }
}
