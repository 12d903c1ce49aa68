#pragma once
// Which MS1 channel of the input a design means by "heavy", "Lys8", "8" or "2".

#include <diffquant/design/DesignEntries.h>
#include <diffquant/model/Measurements.h>

#include <map>

namespace DiffQuant
{
  /// From each `channel` of the design to the input's name for it; those that fit none, or several, are left out. The whole study
  /// decides, so that "heavy" is the same label in a run that lacks a channel. The first of these rules that applies holds:
  /// 1. Numbers count the channels, from 1 or from 0, in an OpenMS design or if they are not all the labels' own.
  /// 2. The same name, then the same weight or the same shift in mass.
  /// 3. Light, medium and heavy are the input's two or three channels by mass. So are the design's shifts, if it lists as many.
  [[nodiscard]] std::map<std::string, std::string> matchLabels(const DesignEntries& design, std::span<const InputColumn> columns);
}
