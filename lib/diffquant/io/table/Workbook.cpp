#include <diffquant/base/Error.h>
#include <diffquant/base/Limits.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/Workbook.h>
#include <diffquant/io/text/Cells.h>
#include <diffquant/io/text/Encoding.h>
#include <diffquant/io/text/InputStream.h>
#include <diffquant/io/text/Xml.h>

#include <zip.h>

#include <algorithm>
#include <utility>

namespace DiffQuant
{
  namespace
  {
    class Archive
    {
    public:
      explicit Archive(const std::string& path) : path_(path), zip_(zip_open(path.c_str(), ZIP_RDONLY, nullptr), zip_discard)
      {
        if (!zip_) fail_();
      }

      [[nodiscard]] std::vector<std::string> sheets() const
      {
        std::vector<std::string> names;
        for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0); ++i)
        {
          const char* name = zip_get_name(zip_.get(), i, 0);
          if (name != nullptr && std::string_view(name).starts_with("xl/worksheets/") && std::string_view(name).ends_with(".xml"))
            names.emplace_back(name);
        }
        if (names.empty()) fail_();
        std::ranges::sort(names, naturalLess);
        return names;
      }

      /// Does nothing if the archive has no such part.
      void parse(const std::string& part, const XmlEvents& events)
      {
        if (zip_name_locate(zip_.get(), part.c_str(), 0) < 0) return;
        const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen(zip_.get(), part.c_str(), 0), zip_fclose);
        const auto read = [&](std::span<char> buffer) {
          const zip_int64_t count = file ? zip_fread(file.get(), buffer.data(), buffer.size()) : -1;
          if (count < 0) fail_();
          charge(count);
          return static_cast<std::size_t>(count);
        };
        parseXml(path_, read, events);
      }

      /// Counts what unpacking has produced.
      void charge(std::size_t bytes)
      {
        if ((unpacked_ += bytes) > Limits::gzip_free_bytes)
          throw Error(Fault::FileCorrupt, "The workbook {} unpacks to more than the limit of 256 MiB. Save the design's sheet alone.",
                      path_);
      }

    private:
      [[noreturn]] void fail_() const
      {
        throw Error(Fault::FileCorrupt,
                    "{} is damaged, or a zip archive but no .xlsx workbook. Save the design again, as .xlsx or as text.", path_);
      }

      std::string path_;
      std::unique_ptr<zip_t, void (*)(zip_t*)> zip_;
      std::size_t unpacked_ = 0;
    };

    /// Gathers the text of <t> and <v> elements, except for phonetic hints.
    struct CellText
    {
      std::string text;
      bool inside = false;
      bool phonetic = false;

      void mark(std::u16string_view name, bool opens)
      {
        if (name == u"t" || name == u"v") inside = opens;
        if (name == u"rPh") phonetic = opens;
      }

      void add(std::u16string_view characters)
      {
        if (inside && !phonetic) appendUtf16(text, characters);
      }
    };

    std::vector<std::string> readSharedStrings(Archive& archive)
    {
      std::vector<std::string> strings;
      CellText cell;
      const auto end = [&](std::u16string_view name) {
        cell.mark(name, false);
        if (name == u"si") strings.push_back(std::exchange(cell.text, {}));
      };
      archive.parse("xl/sharedStrings.xml", {[&](const XmlElement& element) { cell.mark(element.name(), true); }, end,
                                             [&](std::u16string_view text) { cell.add(text); }});
      return strings;
    }

    /// 0 for A1, 27 for AB7; `next` if the reference is absent.
    std::size_t columnOf(std::u16string_view reference, std::size_t next)
    {
      std::size_t column = 0;
      for (const char16_t c : reference.substr(0, 3))
        if (c >= u'A' && c <= u'Z') column = 26 * column + (c - u'A' + 1);
      return column == 0 ? next : column - 1;
    }

    std::string showCell(const std::string& type, const std::string& text, const std::vector<std::string>& strings)
    {
      double number = 0;
      if (!parseNumber(text, number) || type == "inlineStr" || type == "str") return text;
      if (type == "s") return number >= 0 && number < static_cast<double>(strings.size()) ? strings[static_cast<std::size_t>(number)] : "";
      if (type == "b") return number == 0 ? "FALSE" : "TRUE";
      return fmt::format("{:.15g}", number); // 0.667 is stored as 0.66700000000000004
    }

    std::vector<TextRow> readSheet(Archive& archive, const std::string& part, const std::vector<std::string>& strings)
    {
      std::vector<TextRow> rows;
      CellText cell;
      std::string type;
      std::size_t column = 0;
      const auto start = [&](const XmlElement& element) {
        cell.mark(element.name(), true);
        if (element.name() == u"row")
        {
          const double line = element.number(u"r");
          rows.push_back({line >= 1 && line < 1e7 ? static_cast<int>(line) : rows.empty() ? 1 : rows.back().line + 1, {}});
          column = 0;
        }
        if (element.name() != u"c") return;
        type = element.text(u"t");
        column = columnOf(element[u"r"], column);
        cell.text.clear();
      };
      const auto end = [&](std::u16string_view name) {
        cell.mark(name, false);
        if (name != u"c" || rows.empty()) return;
        const std::string shown(trim(showCell(type, cell.text, strings)));
        std::vector<std::string>& cells = rows.back().cells;
        if (!shown.empty() && column >= cells.size())
        {
          archive.charge(shown.size() + (column + 1 - cells.size()) * sizeof(std::string));
          cells.resize(column);
          cells.push_back(shown);
        }
        ++column;
      };
      archive.parse(part, {start, end, [&](std::u16string_view text) { cell.add(text); }});
      return rows;
    }
  }

  bool isWorkbook(const std::string& path)
  {
    std::string start(4, '\0');
    InputStream(path).read(start);
    return start == "PK\x03\x04";
  }

  std::vector<std::vector<TextRow>> readWorkbook(const std::string& path)
  {
    Archive archive(path);
    const std::vector<std::string> strings = readSharedStrings(archive);
    std::vector<std::vector<TextRow>> sheets;
    for (const std::string& part : archive.sheets()) sheets.push_back(readSheet(archive, part, strings));
    return sheets;
  }
}
