#pragma once

#include <diffquant/base/Text.h>
#include <diffquant/design/Subjects.h>

namespace DiffQuant::Testing
{
  /// A design from one text per run, such as "M1: Norm A/s1 B/s2": the mixture, then each channel's condition and subject.
  inline Design isobaricDesign(const std::vector<std::string>& runs)
  {
    Design design;
    for (int r = 0; r < length(runs); ++r)
    {
      const std::vector<std::string> words = split(runs[r], ' ');
      for (int c = 1; c < length(words); ++c)
      {
        const std::vector<std::string> parts = split(words[c], '/');
        Sample sample{
            .plex = words[0], .technical_replicate = std::to_string(r), .run = "run" + std::to_string(r), .channel = std::to_string(c)};
        sample.name = sample.run + "_" + sample.channel;
        sample.subject = parts.size() > 1 ? parts[1] : "";
        if (parts[0] == "Norm") sample.role = Sample::Role::Reference;
        else if (parts[0] == "Empty") sample.role = Sample::Role::Empty;
        else sample.condition = findOrAdd(design.conditions, parts[0]);
        design.samples.push_back(sample);
      }
    }
    completeSubjects(design);
    return design;
  }
}
