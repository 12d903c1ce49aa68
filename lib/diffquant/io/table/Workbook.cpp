// Office Open XML: ECMA-376, part 1, chapter 18.

#include <diffquant/base/Error.h>
#include <diffquant/base/Limits.h>
#include <diffquant/base/Regex.h>
#include <diffquant/base/Text.h>
#include <diffquant/io/table/Workbook.h>
#include <diffquant/io/text/Encoding.h>
#include <diffquant/io/text/InputStream.h>
#include <diffquant/io/text/Xml.h>

#include <zip.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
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
        if (!zip_) refuse();
        allowed_ = std::max<std::uintmax_t>(Limits::gzip_free_bytes, Limits::workbook_ratio * std::filesystem::file_size(path));
      }

      /// Does nothing if the archive has no such part.
      void parse(const std::string& part, const XmlEvents& events)
      {
        if (zip_name_locate(zip_.get(), part.c_str(), 0) < 0) return;
        const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen(zip_.get(), part.c_str(), 0), zip_fclose);
        const auto read = [&](std::span<char> buffer) {
          const zip_int64_t count = file ? zip_fread(file.get(), buffer.data(), buffer.size()) : -1;
          if (count < 0) refuse();
          charge(count);
          return static_cast<std::size_t>(count);
        };
        parseXml(path_, read, events);
      }

      /// Counts what unpacking has produced.
      void charge(std::size_t bytes)
      {
        if ((unpacked_ += bytes) > allowed_)
          throw Error(Fault::FileCorrupt, "The workbook {} expands more than the limit of {}-fold. Save the sheet as text.", path_,
                      Limits::workbook_ratio);
      }

      [[noreturn]] void refuse() const
      {
        throw Error(Fault::FileCorrupt,
                    "{} is damaged, or a zip archive but no .xlsx workbook. Unpack the archive, or save the sheet as .xlsx or as text.",
                    path_);
      }

    private:
      std::string path_;
      std::unique_ptr<zip_t, void (*)(zip_t*)> zip_;
      std::uintmax_t allowed_ = 0;
      std::uintmax_t unpacked_ = 0;
    };

    /// _x000D_ stands for the character 000D.
    void undoEscapes(std::u16string& text)
    {
      constexpr std::size_t size = 7;
      for (std::size_t at = text.find(u"_x"); at != std::u16string::npos && at + size <= text.size(); at = text.find(u"_x", at + 1))
      {
        const std::string digits = toUtf8(std::u16string_view(text).substr(at + 2, 4));
        if (text[at + size - 1] != u'_' || digits.find_first_not_of("0123456789ABCDEFabcdef") != std::string::npos) continue;
        text.replace(at, size, 1, static_cast<char16_t>(std::stoi(digits, nullptr, 16)));
      }
    }

    /// Gathers the text of <t> and <v> elements, except for phonetic hints.
    struct CellText
    {
      std::u16string text;
      bool inside = false;
      bool phonetic = false;

      void mark(std::u16string_view name, bool opens)
      {
        if (name == u"t" || name == u"v") inside = opens;
        if (name == u"rPh") phonetic = opens;
      }

      void add(std::u16string_view characters)
      {
        if (inside && !phonetic) text += characters;
      }

      /// On one line, as a wrapped cell is when it is read from text.
      std::string take()
      {
        undoEscapes(text);
        std::erase(text, u'\r');
        std::ranges::replace(text, u'\n', u' ');
        return std::string(trim(toUtf8(std::exchange(text, {}))));
      }
    };

    /// What the sheets of a workbook have in common.
    struct Book
    {
      std::vector<std::pair<std::string, std::string>> sheets; ///< The name and the part of each.
      std::vector<std::string> strings;
      std::vector<bool> date_styles;
      std::chrono::sys_days epoch = std::chrono::year(1899) / 12 / 30;
    };

    void readContents(Archive& archive, Book& book)
    {
      std::map<std::string, std::string> parts;
      archive.parse("xl/_rels/workbook.xml.rels", {[&](const XmlElement& element) {
                      const std::string target = element.text(u"Target");
                      if (element[u"Type"].ends_with(u"/worksheet") && target.ends_with(".xml"))
                        parts[element.text(u"Id")] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
                    }});
      archive.parse("xl/workbook.xml", {[&](const XmlElement& element) {
                      if (element[u"date1904"] == u"1" || element[u"date1904"] == u"true") book.epoch = std::chrono::year(1904) / 1 / 1;
                      if (element.name() == u"sheet" && parts.contains(element.text(u"id")))
                        book.sheets.emplace_back(element.text(u"name"), parts.at(element.text(u"id")));
                    }});
      if (book.sheets.empty()) archive.refuse();
    }

    void readStrings(Archive& archive, Book& book)
    {
      CellText cell;
      const auto end = [&](std::u16string_view name) {
        cell.mark(name, false);
        if (name == u"si") book.strings.push_back(cell.take());
      };
      archive.parse("xl/sharedStrings.xml", {[&](const XmlElement& element) { cell.mark(element.name(), true); }, end,
                                             [&](std::u16string_view text) { cell.add(text); }});
    }

    /// A format code with days, months or years, outside its quotes, brackets and escapes.
    bool showsDate(const std::string& code)
    {
      static const Regex date_code(R"((?:"[^"]*"|\[[^\]]*\]|[\\_*].)|([dmy]))", Regex::Case::Ignored); // outside literal text
      return std::ranges::any_of(date_code.findAll(code), [](const Regex::Groups& match) { return !match[1].empty(); });
    }

    /// A spreadsheet turns the gene SEPT2, and in some countries the number 1.5, into a date: a count of days with such a style.
    void readStyles(Archive& archive, Book& book)
    {
      std::map<std::string, bool> is_date;
      for (const char* built_in : {"14", "15", "16", "17", "22"}) is_date[built_in] = true;
      bool of_cells = false;
      const auto start = [&](const XmlElement& element) {
        if (element.name() == u"numFmt") is_date[element.text(u"numFmtId")] = showsDate(element.text(u"formatCode"));
        if (element.name() == u"xf" && of_cells) book.date_styles.push_back(is_date[element.text(u"numFmtId")]);
        of_cells = of_cells || element.name() == u"cellXfs";
      };
      archive.parse("xl/styles.xml", {start, [&](std::u16string_view name) { of_cells = of_cells && name != u"cellXfs"; }});
    }

    struct Address
    {
      int column = -1; ///< From 0.
      int line = 0;
    };

    /// Of AB7.
    Address parseAddress(std::string_view text)
    {
      Address address;
      const std::size_t letters = std::min<std::size_t>({text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ"), text.size(), 3});
      for (const char letter : text.substr(0, letters)) address.column = 26 * (address.column + 1) + (letter - 'A');
      address.line = static_cast<int>(std::clamp(parseDecimal(text.substr(letters)).value_or(0), 0.0, 1e7));
      return address;
    }

    class SheetParser
    {
    public:
      SheetParser(Archive& archive, const Book& book, Sheet& sheet) : archive_(archive), book_(book), sheet_(sheet) {}

      void parse(const std::string& part)
      {
        archive_.parse(part, {[&](const XmlElement& element) { start_(element); }, [&](std::u16string_view name) { end_(name); },
                              [&](std::u16string_view text) { text_.add(text); }});
      }

    private:
      void start_(const XmlElement& element)
      {
        text_.mark(element.name(), true);
        if (element.name() == u"row") startRow_(parseAddress(element.text(u"r")).line);
        else if (element.name() == u"c") startCell_(element);
        else if (element.name() == u"f") has_formula_ = true;
        else if (element.name() == u"mergeCell") merge_(split(element.text(u"ref"), ':'));
      }

      void end_(std::u16string_view name)
      {
        text_.mark(name, false);
        if (name == u"c" && !sheet_.rows.empty()) put_(sheet_.rows.back(), column_, makeCell_(text_.take()));
      }

      void startRow_(int line)
      {
        sheet_.rows.push_back({std::max(line, sheet_.rows.empty() ? 1 : sheet_.rows.back().line + 1), {}});
        column_ = -1;
      }

      void startCell_(const XmlElement& element)
      {
        const double style = element.number(u"s");
        is_date_ = style >= 0 && style < length(book_.date_styles) && book_.date_styles[static_cast<std::size_t>(style)];
        type_ = element[u"t"];
        column_ = std::max(parseAddress(element.text(u"r")).column, column_ + 1);
        has_formula_ = false;
        text_.text.clear();
      }

      [[nodiscard]] Sheet::Cell makeCell_(const std::string& text)
      {
        const bool is_text = type_ == u"inlineStr" || type_ == u"str";
        if (text.empty() && has_formula_ && !is_text) return sheet_.textCell("#FORMULA!"); // that no spreadsheet has calculated yet
        const std::optional<double> number = is_text ? std::nullopt : parseDecimal(text);
        if (!number) return sheet_.textCell(text);
        if (type_ == u"b") return sheet_.textCell(*number == 0 ? "FALSE" : "TRUE");
        if (type_ != u"s") return {*number, is_date_ && *number >= 0 && *number < 3e6 ? sheet_.textCell(showDate_(*number)).text : -1};
        if (*number < 0 || *number >= length(book_.strings)) archive_.refuse();
        return sheet_.textCell(book_.strings[static_cast<std::size_t>(*number)]);
      }

      [[nodiscard]] std::string showDate_(double days) const
      {
        const std::chrono::year_month_day date(book_.epoch + std::chrono::days(static_cast<int>(days)));
        return fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                           static_cast<unsigned>(date.day()));
      }

      void put_(Sheet::Row& row, int column, Sheet::Cell cell)
      {
        if (cell.empty()) return;
        archive_.charge(sizeof cell * std::max(1, column + 1 - length(row.cells)));
        if (column >= length(row.cells)) row.cells.resize(column + 1);
        row.cells[column] = cell;
      }

      /// A title that is merged across the table stays one cell.
      void merge_(const std::vector<std::string>& corners)
      {
        if (corners.size() != 2) return;
        const Address first = parseAddress(corners.front());
        const Address last = parseAddress(corners.back());
        auto row = std::ranges::lower_bound(sheet_.rows, first.line, {}, &Sheet::Row::line);
        if (row == sheet_.rows.end() || row->line != first.line || first.column < 0 || first.column >= length(row->cells)) return;
        const Sheet::Cell cell = row->cells[first.column];
        if (cell.empty() || length(row->cells) - std::ranges::count_if(row->cells, &Sheet::Cell::empty) == 1) return;
        for (; row != sheet_.rows.end() && row->line <= last.line && first.column <= last.column; ++row)
          for (int column = first.column; column <= last.column; ++column) put_(*row, column, cell);
      }

      Archive& archive_;
      const Book& book_;
      Sheet& sheet_;
      CellText text_;
      std::u16string type_;
      int column_ = -1;
      bool is_date_ = false;
      bool has_formula_ = false;
    };
  }

  bool isWorkbook(const std::string& path)
  {
    std::string start(4, '\0');
    InputStream(path).read(start);
    return start == "PK\x03\x04";
  }

  std::vector<Sheet> readWorkbook(const std::string& path, const std::string& wanted)
  {
    Archive archive(path);
    Book book;
    readContents(archive, book);
    readStrings(archive, book);
    readStyles(archive, book);
    std::vector<Sheet> sheets;
    std::vector<std::string> names;
    for (const auto& [name, part] : book.sheets)
    {
      names.push_back(name);
      if (wanted.empty() || name == wanted) SheetParser(archive, book, sheets.emplace_back(Sheet{name})).parse(part);
    }
    if (sheets.empty())
      throw Error(Fault::BadOption, "-sheet names '{}', which {} does not have. Its sheets are {}.", wanted, path, quoteList(names, 40));
    return sheets;
  }
}
