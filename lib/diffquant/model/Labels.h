#pragma once
// Labels that tell samples apart at the MS1 level (SILAC, dimethyl, mTRAQ, ICPL), in peptides and in the names of channels.

#include <optional>
#include <string>
#include <vector>

namespace DiffQuant
{
  /// A plain dimethyl group is the light label of a dimethyl study, and a modification like any other elsewhere.
  enum class Dimethyl
  {
    IsLabel,
    IsModification
  };

  struct SplitSequence
  {
    std::string sequence;            ///< With its other modifications as they were spelt.
    std::vector<std::string> labels; ///< As they were spelt, without their brackets, in order.
  };

  /// Takes the labels out of a modified sequence: K(Label:13C(6)15N(2)), .(Dimethyl:2H(4)), K(UniMod:259), K(SILAC-K-H), (mTRAQ-n-4),
  /// K[Lys8], (DimethNter0), K[+8.0142], K[+8], K[136]. Of a label that is joined to a modification, as in Label:13C(6)+GG, the
  /// modification stays.
  [[nodiscard]] SplitSequence splitLabel(std::string_view sequence, Dimethyl dimethyl = Dimethyl::IsLabel);

  /// What the name of a channel, or a label, says of its mass.
  struct LabelMass
  {
    enum class Weight
    {
      Light,
      Medium,
      Heavy
    };

    std::optional<Weight> weight; ///< Of L, heavy, SILAC medium, SILAC-K-H.
    std::optional<int> shift;     ///< In Da over the lightest form, on lysine if several are named: 4, Dimethyl4, Arg10Lys8, UniMod:259.

    [[nodiscard]] bool isKnown() const { return weight || shift; }
    bool operator==(const LabelMass&) const = default;
  };

  [[nodiscard]] LabelMass massOfLabel(std::string_view name);

  /// Whether a label is attached to peptides, as dimethyl is, and not grown into them.
  [[nodiscard]] bool isChemicalLabel(std::string_view label);

  /// Whether the channels of a file are MS1 labels and not reporters, from all that the input says of them and their largest number in
  /// one file. Its own word for the experiment is no guide: OpenMS's linkers call every study label-free.
  [[nodiscard]] bool areMs1Labels(const std::vector<std::string>& descriptions, int channels);

  /// What Dimethyl is in a study with these channels: a modification if they are named after amino acids.
  [[nodiscard]] Dimethyl dimethylAmong(const std::vector<std::string>& channels);
}
