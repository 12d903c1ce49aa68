#include <diffquant/base/Ascii.h>
#include <diffquant/base/Text.h>
#include <diffquant/testing/ProteomeParagraph.h>
#include <diffquant/testing/RowColumns.h>

#include <fmt/format.h>

#include <algorithm>

namespace DiffQuant
{
  namespace
  {
    using Sentences = std::vector<std::string>;

    /// A sentence ends where a capital follows the stop, so not at "et al. 2020".
    Sentences splitSentences(std::string_view text)
    {
      Sentences sentences;
      std::size_t start = 0;
      for (std::size_t stop = text.find(". "); stop != std::string_view::npos; stop = text.find(". ", stop + 1))
        if (stop + 2 < text.size() && isCapital(text[stop + 2]))
        {
          sentences.emplace_back(text.substr(start, stop + 1 - start));
          start = stop + 2;
        }
      sentences.emplace_back(text.substr(start));
      return sentences;
    }

    /// The same for "Each site was fitted" and "Each protein was fitted".
    std::string gistOf(std::string_view sentence, RowLevel level)
    {
      std::string gist = lowerCase(sentence);
      const std::string_view noun = levelName(level);
      for (std::size_t at = gist.find(noun); at != std::string::npos; at = gist.find(noun, at + 1))
        gist.replace(at, noun.size(), "protein");
      return gist;
    }

    bool isAmong(const std::string& sentence, const Sentences& others, RowLevel level)
    {
      return std::ranges::any_of(others, [&](const std::string& other) { return gistOf(other, level) == gistOf(sentence, level); });
    }

    std::string restrictTo(std::string_view subject, std::string_view sentence)
    {
      return fmt::format("For the {}, {}{}", subject, lowerCase(sentence.substr(0, 1)), sentence.substr(1));
    }
  }

  Paragraph describeWithProteome(const Paragraph& of_rows, RowLevel level, const ProteinChanges& proteome)
  {
    const std::string separately = fmt::format("The unenriched proteome was analysed separately with {}", proteome.tool);
    if (proteome.description.text().empty()) // its changes were stored in the input
    {
      Paragraph paragraph = of_rows;
      paragraph.add(separately + '.');
      return paragraph;
    }

    const Sentences own = splitSentences(of_rows.text());
    const Sentences others = splitSentences(proteome.description.text());
    const int opening = findName(own, describeLevel(level)) + 1;
    Paragraph paragraph;
    for (const std::string& sentence : std::span(own).first(opening)) paragraph.add(sentence);
    paragraph.add(separately + ", in the same way except where stated.");
    for (const std::string& sentence : std::span(own).subspan(opening))
      paragraph.add(isAmong(sentence, others, level) ? sentence : restrictTo(fmt::format("{}s", levelName(level)), sentence));
    for (const std::string& sentence : others)
      if (!isAmong(sentence, own, level)) paragraph.add(restrictTo("proteome", sentence));
    for (const Paragraph* part : {&of_rows, &proteome.description})
      for (const Reference& work : part->references()) static_cast<void>(paragraph.cite(work));
    return paragraph;
  }
}
