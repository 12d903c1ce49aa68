#include <diffquant/base/Text.h>
#include <diffquant/design/Spellings.h>
#include <diffquant/stats/Matrix.h>

#include <algorithm>
#include <map>
#include <set>

namespace DiffQuant
{
  namespace
  {
    /// The SDRF's key=value form. Its specification puts NT first, and most curated files AC.
    struct Term
    {
      std::string name;              ///< Empty if the cell is no term.
      std::set<std::string> details; ///< The pairs other than name and accession, such as the residue of a modification.
    };

    Term parseTerm(const std::string& cell)
    {
      Term term;
      for (const std::string& pair : split(cell, ';'))
      {
        if (pair.find('=') != 2) return {};
        if (pair.starts_with("NT=")) term.name = trim(std::string_view(pair).substr(3));
        else if (!pair.starts_with("AC=")) term.details.insert(pair);
      }
      return term;
    }

    /// Terms of one name that differ in their details stay as they are.
    void nameTerms(DesignTable& table, int column)
    {
      std::map<std::string, std::set<std::set<std::string>>> variants;
      for (const std::vector<std::string>& row : table.rows)
        if (const Term term = parseTerm(row[column]); !term.name.empty()) variants[term.name].insert(term.details);
      if (variants.empty()) return;
      for (std::vector<std::string>& row : table.rows)
        if (const Term term = parseTerm(row[column]); variants[term.name].size() == 1) row[column] = term.name;
    }

    void unifyBlanks(DesignTable& table, int column)
    {
      std::map<std::string, std::string> spellings{{"", ""}};
      for (const std::vector<std::string>& row : table.rows)
      {
        const std::string plain = foldBlanks(row[column]);
        if (row[column] == plain || !spellings.contains(plain)) spellings[plain] = row[column]; // the one that can be typed
      }
      for (std::vector<std::string>& row : table.rows) row[column] = spellings[foldBlanks(row[column])];
    }

    /// Its words and numbers. Signs stay, since CD4- is not CD4, nor day-1 day 1.
    std::vector<std::string> partsOf(const std::string& name)
    {
      std::string text = lowerCase(foldBlanks(name));
      if (text.ends_with(".0") && isWholeNumber(text.substr(0, text.size() - 2))) text.erase(text.size() - 2);
      std::vector<std::string> parts;
      for (std::size_t at = 0, end = 0; at < text.size(); at = end)
      {
        const bool number = isWholeNumber(text.substr(at, 1));
        end = std::min(number ? text.find_first_not_of("0123456789", at) : text.find_first_of("0123456789", at), text.size());
        std::string part = text.substr(at, end - at);
        const bool decimals = at > 0 && (text[at - 1] == '.' || text[at - 1] == ',');
        if (number && !decimals) part.erase(0, std::min(part.find_first_not_of('0'), part.size() - 1));
        std::erase_if(part, [](char c) { return c == ' ' || c == '_'; });
        if (!part.empty()) parts.push_back(std::move(part));
      }
      return parts;
    }
  }

  std::string foldBlanks(std::string_view text)
  {
    std::string plain(text);
    const auto replace = [&](std::string_view sign, std::string_view by) {
      for (std::size_t at = 0; (at = plain.find(sign, at)) != std::string::npos;) plain.replace(at, sign.size(), by);
    };
    for (const std::string_view sign : {"\u200B", "\u2060", "\uFEFF", "\u00AD"}) replace(sign, "");
    for (const std::string_view sign : {"\u00A0", "\u2009", "\u202F", "\u3000", "\t", "\r", "\n"}) replace(sign, " ");
    return join(split(plain, ' '), " ");
  }

  void unifySpellings(DesignTable& table, std::span<const int> kept)
  {
    for (int column = 0; column < length(table.columns); ++column)
    {
      if (std::ranges::find(kept, column) != kept.end()) continue;
      nameTerms(table, column);
      unifyBlanks(table, column);
    }
  }

  void announceUnifiedBlanks(const DesignTable& written, const DesignTable& unified, RunLog& log)
  {
    for (int column = 0; column < length(written.columns); ++column)
      for (int row = 0; row < length(written.rows); ++row)
      {
        const std::string& before = written.rows[row][column];
        const std::string& after = unified.rows[row][column];
        if (before == after || after.empty() || foldBlanks(before) != foldBlanks(after)) continue;
        log.info("{}: cells of the column '{}' that differ only in their blanks are read as one name, here '{}'.", written.place(row),
                 written.columns[column], after);
        break;
      }
  }

  std::optional<std::pair<std::string, std::string>> findNearTwins(std::span<const std::string> names)
  {
    std::map<std::vector<std::string>, std::string> spellings;
    for (const std::string& name : names)
      if (const std::string& first = spellings.try_emplace(partsOf(name), name).first->second; first != name) return std::pair(first, name);
    return std::nullopt;
  }
}
