#pragma once

#include <diffquant/stats/Matrix.h>

#include <string>

namespace DiffQuant
{
  /// A modification of residues, under all the names and masses by which programs write it.
  class Modification
  {
  public:
    /// From a name such as `Phospho`, `GlyGly (K)` or `UniMod:21`, or a mass in Da. A name that is not known here matches itself.
    /// The empty text is phosphorylation.
    explicit Modification(std::string_view text);

    /// Unimod's, if it is known here; else the text that it was made from.
    [[nodiscard]] const std::string& name() const { return name_; }
    /// For sentences: "phosphorylation".
    [[nodiscard]] const std::string& noun() const { return noun_; }

    /// Whether the text between a pair of brackets means this modification. A number is the mass that it adds, or that of the modified
    /// `residue`. One that is said to be on a terminus does not count.
    [[nodiscard]] bool isSpelt(std::string_view text, char residue = '\0') const;

  private:
    std::string name_;
    std::string noun_;
    std::vector<std::string> keys_; ///< Its spellings, as headerKey gives them.
    double mass_ = missing;         ///< In Da.
  };
}
