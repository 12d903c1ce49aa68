#include <diffquant/base/Text.h>
#include <diffquant/design/DesignCheck.h>
#include <diffquant/design/ResolveDesign.h>
#include <diffquant/design/Subjects.h>

#include <set>

namespace DiffQuant
{
  namespace
  {
    std::string describeWeights(const Contrast& contrast, const Design& design)
    {
      std::vector<std::string> terms;
      for (int c = 0; c < length(design.conditions); ++c)
        if (contrast.weights[c] != 0) terms.push_back(fmt::format("{:+.4g} * {}", contrast.weights[c], design.conditions[c]));
      return join(terms, " ");
    }
  }

  DesignTable makeDesignTemplate(const Measurements& measurements, const std::optional<DesignTable>& own)
  {
    if (own) return *own;
    const bool channels = !measurements.blocks.front().columns.front().channel.empty();
    DesignTable table;
    table.columns = channels ? std::vector<std::string>{"run", "channel", "condition", "subject", "plex", "fraction"}
                             : std::vector<std::string>{"sample", "condition", "subject", "fraction"};
    for (const InputBlock& block : measurements.blocks)
      for (const InputColumn& column : block.columns)
      {
        if (!column.defect.empty()) continue;
        table.rows.push_back({column.name, column.channel});
        table.rows.back().resize(table.columns.size());
      }
    return table;
  }

  void reviewConditions(const Design& design, RunLog& log)
  {
    const Subjects subjects(design);
    for (int c = 0; c < length(design.conditions); ++c)
    {
      std::set<std::string> plexes;
      std::set<int> fractions;
      const std::vector<int> samples = design.samplesOf(c);
      const int replicates = subjects.countReplicates(samples);
      for (const int s : samples)
      {
        const Sample& sample = design.samples[s];
        if (!sample.plex.empty()) plexes.insert(sample.plex);
        std::set<int> own;
        for (const ColumnRef& source : sample.sources) own.insert(source.fraction);
        fractions.insert(length(own));
      }
      const std::string range =
          fractions.size() == 1 ? std::to_string(*fractions.begin()) : fmt::format("{} to {}", *fractions.begin(), *fractions.rbegin());
      log.info("Condition '{}': samples {}, subjects {}, plexes {}, fractions per sample {}.", design.conditions[c], samples.size(),
               replicates, plexes.size(), range);
      if (replicates == 1)
        log.warn("The condition '{}' has no {}replicates.", design.conditions[c], samples.size() > 1 ? "biological " : "");
    }
  }

  void reviewModel(const Design& design, const Contrasts& contrasts, RunLog& log)
  {
    Design blocked = design;
    blocked.blocks.push_back(design.plexes());
    const bool plexes = blocked.blocks.back().levels.size() > 1;
    log.info("Model: {}{}.", design.formula(), plexes ? ", allowing for the plexes" : "");
    for (const Contrast& contrast : contrasts)
    {
      log.info("Contrast '{}': {}.", contrast.label, describeWeights(contrast, design));
      if (plexes && !isEstimable(blocked, {contrast}))
        log.warn("The contrast '{}' is confounded with 'plex': its conditions share no plex, so only reference channels can link them.",
                 contrast.label);
    }
  }
}
