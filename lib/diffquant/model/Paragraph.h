#pragma once
// The methods paragraph. Each step adds its own sentence once it has run, so the text says what was done and not what was asked for.

#include <string>
#include <vector>

namespace DiffQuant
{
  struct Reference
  {
    std::string label;   ///< As the text cites it: "Zhu et al. 2020".
    std::string authors; ///< "Zhu Y, Orre LM, ..."
    std::string title;
    std::string source; ///< Journal, year and pages.
    std::string doi;
  };

  /// Sentences fit for a manuscript, and the works that they cite.
  class Paragraph
  {
  public:
    /// A step with nothing to say gives an empty sentence, which is left out.
    void add(const std::string& sentence);
    /// For what was done before the steps that have spoken already.
    void addFirst(const std::string& sentence);
    /// Notes the work among the references, and returns its label for use in a sentence.
    [[nodiscard]] std::string cite(const Reference& work);

    [[nodiscard]] const std::string& text() const { return text_; }
    /// Each work once, by its authors.
    [[nodiscard]] const std::vector<Reference>& references() const { return references_; }

  private:
    std::string text_;
    std::vector<Reference> references_;
  };

  /// Smyth 2004, on which the variance priors of every method rest.
  [[nodiscard]] Reference empiricalBayesPaper();
}
