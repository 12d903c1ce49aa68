#include <simulator/InventedPathways.h>

#include <array>

namespace DiffQuant::Testing
{
  namespace
  {
    constexpr int rising_pathways = 3;
    constexpr int falling_pathways = 2;

    constexpr auto pathways = std::to_array<InventedPathway>({
        {"GIZMO", "Gizmo assembly"},      {"SPROK", "Sprocket signalling"}, {"GLIMR", "Glimmer biosynthesis"},
        {"WIDGT", "Widget transport"},    {"DOODL", "Doodle degradation"},  {"BOBBN", "Bobbin winding"},
        {"BUTTN", "Button fastening"},    {"CONFT", "Confetti secretion"},  {"CRUMB", "Crumb clearance"},
        {"DIMPL", "Dimple formation"},    {"DRIZL", "Drizzle response"},    {"FIDGT", "Fidget motility"},
        {"FLUFF", "Fluff storage"},       {"GADGT", "Gadget repair"},       {"GIGGL", "Giggle propagation"},
        {"HICUP", "Hiccup checkpoint"},   {"JIGSW", "Jigsaw splicing"},     {"KAZOO", "Kazoo channel gating"},
        {"LANTN", "Lantern maintenance"}, {"MARBL", "Marble sorting"},      {"MITTN", "Mitten folding"},
        {"NOODL", "Noodle elongation"},   {"PEBBL", "Pebble uptake"},       {"PICKL", "Pickle maturation"},
        {"PUDDL", "Puddle homeostasis"},  {"QUILT", "Quilt remodelling"},   {"RIDDL", "Riddle processing"},
        {"SNOOZ", "Snooze cycle"},        {"TASSL", "Tassel attachment"},   {"TEACP", "Teacup recycling"},
        {"THIMB", "Thimble import"},      {"TRNKT", "Trinket export"},      {"WAFFL", "Waffle patterning"},
        {"WHISK", "Whisk rotation"},      {"YODEL", "Yodel reception"},
    });
  }

  std::span<const InventedPathway> inventedPathways()
  {
    return pathways;
  }

  int pathwayOf(int protein, double change)
  {
    const bool scattered = change == 0 || protein % 11 == 0;
    if (scattered) return protein % static_cast<int>(pathways.size());
    return change > 0 ? protein % rising_pathways : rising_pathways + protein % falling_pathways;
  }
}
