#include <diffquant/model/Paragraph.h>

#include <algorithm>

namespace DiffQuant
{
  void Paragraph::add(const std::string& sentence)
  {
    if (sentence.empty()) return;
    if (!text_.empty()) text_ += ' ';
    text_ += sentence;
  }

  void Paragraph::addFirst(const std::string& sentence)
  {
    if (!sentence.empty()) text_ = sentence + ' ' + text_;
  }

  std::string Paragraph::cite(const Reference& work)
  {
    const bool known = std::ranges::count(references_, work.doi, &Reference::doi) > 0;
    if (!known) references_.insert(std::ranges::upper_bound(references_, work.authors, {}, &Reference::authors), work);
    return work.label;
  }

  Reference empiricalBayesPaper()
  {
    return {.label = "Smyth 2004",
            .authors = "Smyth GK",
            .title = "Linear models and empirical Bayes methods for assessing differential expression in microarray experiments",
            .source = "Stat Appl Genet Mol Biol. 2004; 3: Article 3",
            .doi = "10.2202/1544-6115.1027"};
  }
}
