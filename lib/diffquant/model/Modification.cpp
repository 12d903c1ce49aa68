#include <diffquant/base/Text.h>
#include <diffquant/model/Modification.h>

#include <algorithm>
#include <array>

namespace DiffQuant
{
  namespace
  {
    struct Known
    {
      std::string_view name;
      int record;  ///< In Unimod.
      double mass; ///< Monoisotopic, in Da.
      std::string_view noun;
      std::string_view other_keys; ///< MaxQuant's short names, and PSI-MOD's numbers.
    };

    constexpr auto known_modifications =
        std::to_array<Known>({{"Phospho", 21, 79.966331, "phosphorylation", "ph phos mod00696 mod00046 mod00047 mod00048"},
                              {"Acetyl", 1, 42.010565, "acetylation", "ac mod00394 mod00064"},
                              {"GG", 121, 114.042927, "diglycine", "gl glygly digly ubiquitination mod00492"},
                              {"Oxidation", 35, 15.994915, "oxidation", "ox mod00425 mod00719"},
                              {"Methyl", 34, 14.015650, "methylation", "me"},
                              {"Dimethyl", 36, 28.031300, "dimethylation", ""},
                              {"Trimethyl", 37, 42.046950, "trimethylation", ""},
                              {"Deamidated", 7, 0.984016, "deamidation", "de"},
                              {"Succinyl", 64, 100.016044, "succinylation", ""},
                              {"Malonyl", 747, 86.000394, "malonylation", ""},
                              {"Crotonyl", 1363, 68.026215, "crotonylation", ""},
                              {"HexNAc", 43, 203.079373, "HexNAc", ""},
                              {"Sulfo", 40, 79.956815, "sulfation", ""},
                              {"Carbamidomethyl", 4, 57.021464, "carbamidomethylation", ""}});

    /// Monoisotopic, in Da; missing for a letter that is no single amino acid.
    double massOfResidue(char residue)
    {
      constexpr std::string_view letters = "GASPVTCLINDQKEMHFRYW";
      constexpr std::array masses{57.02146,  71.03711,  87.03203,  97.05276,  99.06841,  101.04768, 103.00919,
                                  113.08406, 113.08406, 114.04293, 115.02694, 128.05858, 128.09496, 129.04259,
                                  131.04049, 137.05891, 147.06841, 156.10111, 163.06333, 186.07931};
      const std::size_t place = letters.find(residue);
      return place == std::string_view::npos ? missing : masses.at(place);
    }

    /// In lower case, without a vocabulary's prefix and without the residues that follow, as in `Phospho (STY)` or R's `Phospho..STY.`.
    /// MetaMorpheus writes `Common Biological:Phosphorylation on S`.
    std::string essenceOf(std::string_view text)
    {
      std::string lower = lowerCase(trim(text));
      if (const std::size_t residue = lower.find(" on "); residue != std::string::npos) lower.erase(residue).erase(0, lower.find(':') + 1);
      for (const std::string_view prefix : {"u:", "m:", "obs:", "chemmod:"})
        if (lower.starts_with(prefix)) lower.erase(0, prefix.size());
      return std::string(trim(lower.substr(0, std::min({lower.find(" ("), lower.find(".."), lower.find('|')}))));
    }

    /// Up to the rounding of `text`. The least tolerance still tells phosphate from sulfate, 0.0095 Da apart.
    bool isMass(std::string_view text, double mass)
    {
      const std::size_t point = text.find('.');
      const double decimals = point == std::string_view::npos ? 0 : static_cast<double>(text.size() - point - 1);
      return std::abs(parseDecimal(text).value_or(missing) - mass) < std::max(0.004, 0.7 * std::pow(10, -decimals));
    }

    std::vector<std::string> keysOf(const Known& known)
    {
      std::vector<std::string> keys = split(known.other_keys, ' ');
      keys.insert(keys.end(), {headerKey(known.name), headerKey(known.noun), "unimod" + std::to_string(known.record)});
      return keys;
    }
  }

  Modification::Modification(std::string_view text) : name_(trim(text)), noun_(name_)
  {
    const std::string essence = essenceOf(text);
    const auto known = std::ranges::find_if(known_modifications, [&](const Known& each) {
      return essence.empty() || isMass(essence, each.mass) || findName(keysOf(each), headerKey(essence)) >= 0;
    });
    if (known == known_modifications.end())
    {
      keys_ = {headerKey(essence)};
      mass_ = parseDecimal(essence).value_or(missing);
      return;
    }
    name_ = known->name;
    noun_ = known->noun;
    keys_ = keysOf(*known);
    mass_ = known->mass;
  }

  bool Modification::isSpelt(std::string_view text, char residue) const
  {
    if (lowerCase(text).find("-term") != std::string::npos) return false;
    const std::string essence = essenceOf(text);
    if (!parseDecimal(essence)) return findName(keys_, headerKey(essence)) >= 0;
    return isMass(essence, mass_) || (!essence.starts_with('+') && isMass(essence, mass_ + massOfResidue(residue)));
  }
}
