#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/quantify/BulkModels.h>
#include <diffquant/quantify/Intensities.h>
#include <diffquant/quantify/IntensityTrend.h>
#include <diffquant/quantify/Normalization.h>
#include <diffquant/stats/ColumnOffsets.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    /// Normalising fewer proteins on each other would take away their own differences and scatter.
    constexpr int least_proteins = 5;

    /// P02769 also stands for sp|P02769|ALBU_BOVIN.
    bool isListed(std::string_view accession, const std::set<std::string>& list)
    {
      return list.contains(std::string(accession)) ||
             std::ranges::any_of(split(accession, '|'), [&](const std::string& part) { return list.contains(part); });
    }

    /// A sentence for each filter that took features of the constant proteins that cannot serve.
    std::string explainLosses(const std::set<std::string>& lost, const RunLog& log)
    {
      std::string text;
      for (const RunLog::Removal& removal : log.removals())
      {
        std::vector<std::string> names;
        for (const auto& [proteins, count] : removal.by_protein)
          if (std::ranges::any_of(split(proteins, ';'), [&](const std::string& name) { return isListed(name, lost); }))
            names.push_back(proteins);
        if (!names.empty()) text += fmt::format(" The {} of {} were removed: {}.", removal.unit, quoteList(names, 3), removal.reason);
      }
      if (text.find("-exclude") != std::string::npos) text += " To keep them, give -exclude a pattern that spares them, or an empty one.";
      return text;
    }

    std::set<std::string> withoutThoseThatServe(std::set<std::string> constant, const Catalog& catalog, const std::vector<bool>& serves)
    {
      for (const int g : indicesWhere(length(serves), [&](int group) { return serves[group]; }))
        for (const int member : catalog.groups[g].members)
        {
          constant.erase(std::string(catalog.accessions[member]));
          for (const std::string& part : split(catalog.accessions[member], '|')) constant.erase(part);
        }
      return constant;
    }

    std::vector<bool> findConstantGroups(const Catalog& catalog, const std::vector<std::string>& entries, RunLog& log)
    {
      std::set<std::string> constant;
      for (const std::string& entry : entries)
        for (const std::string& accession : split(entry, ';')) constant.insert(accession);
      const auto is_constant = [&](int member) { return isListed(catalog.accessions[member], constant); };
      std::vector<bool> serves;
      serves.reserve(catalog.groups.size());
      for (const ProteinGroup& group : catalog.groups)
        serves.push_back(group.issue == Issue::None && std::ranges::all_of(group.members, is_constant));

      const auto count = std::ranges::count(serves, true);
      const std::string losses = explainLosses(withoutThoseThatServe(constant, catalog, serves), log);
      if (count == 0 && !losses.empty()) throw Error(Fault::IncompatibleData, "No protein of -normalization_proteins is left.{}", losses);
      if (count == 0)
        throw Error(Fault::IncompatibleData,
                    "No protein group consists of the proteins in -normalization_proteins ({}). The input spells accessions like '{}'.",
                    quoteList(entries, 3), catalog.groups.empty() ? "" : catalog.groups.front().name);
      log.info("Normalising on the {} protein groups made of the {} constant proteins.{}", count, constant.size(), losses);
      return serves;
    }

    /// Why Bulk is not possible; empty if it is.
    std::string obstacleToBulk(const Experiment& experiment, const Design& design, int serving_proteins)
    {
      if (serving_proteins < least_values_for_mode)
        return fmt::format("it needs {} {}s, and only {} can be used", least_values_for_mode, levelName(experiment.kind.level),
                           serving_proteins);
      return hasReplicates(experiment, design) ? "" : "it needs replicates";
    }

    void requireIntensities(const Experiment& experiment, const Design& design, const FeatureIndex& proteins, std::string_view method)
    {
      if (tellsIntensities(experiment, proteinIntensities(experiment, design, proteins, uniformOffsets(experiment)))) return;
      throw Error(Fault::BadOption,
                  "-normalization {} needs intensities that tell strong {}s from weak ones, and these values are ratios or have been "
                  "brought to a common mean. Give the original intensities, or use -normalization bulk.",
                  method, levelName(experiment.kind.level));
    }

    /// The method itself, or the nearest that the study allows.
    Normalization standIn(Normalization method, const Experiment& experiment, const Design& design, int serving, RunLog& log)
    {
      if (method != Normalization::Bulk && method != Normalization::Trend) return method;
      const std::string obstacle = obstacleToBulk(experiment, design, serving);
      if (method == Normalization::Trend)
      {
        if (obstacle.empty() && serving >= IntensityTrend::least_proteins) return method;
        log.warn("-normalization trend needs replicates and {} usable {}s, so a bias that follows the intensity is not removed.",
                 IntensityTrend::least_proteins, levelName(experiment.kind.level));
      }
      if (obstacle.empty()) return Normalization::Bulk;
      log.info("-normalization classic stands in for bulk, since {}.", obstacle);
      return Normalization::Classic;
    }

    Normalization resolveAuto(const Experiment& experiment, const NormalizationPlan& plan, int proteins, RunLog& log)
    {
      if (experiment.kind.normalised && !plan.on_constants) return Normalization::None;
      if (experiment.kind.labelling == Labelling::Ratios && !plan.on_constants && proteins <= large_panel)
      {
        log.info("The {} proteins may be a chosen panel, so the samples are normalised by the standards alone. If most proteins are "
                 "unchanged, -normalization bulk also corrects the amounts that were mixed.",
                 proteins);
        return Normalization::None;
      }
      return plan.conventions.auto_is_classic ? Normalization::Classic : Normalization::Bulk;
    }
  }

  Option bindNormalization(Normalization& method)
  {
    const Choices<Normalization> normalizations{{"auto", Normalization::Auto},     {"none", Normalization::None},
                                                {"median", Normalization::Median}, {"mode", Normalization::Mode},
                                                {"bulk", Normalization::Bulk},     {"sum", Normalization::Sum},
                                                {"trend", Normalization::Trend},   {"classic", Normalization::Classic}};
    return Option::choice("normalization", method, normalizations,
                          "How to normalise the samples. 'bulk', which 'auto' usually means, takes the most common fold change for no "
                          "change, and so works even if many proteins change in one direction. 'trend' also removes a bias that follows "
                          "the intensity. 'sum' gives all samples the same total. 'classic' is the default of version 1.0.");
  }

  std::vector<int> NormalizationPlan::servingRows(const RunMatrix& run) const
  {
    return indicesWhere(length(run.features), [&](int row) { return serves[run.features[row].group]; });
  }

  std::vector<int> NormalizationPlan::servingProteins(const Experiment& experiment, const FeatureIndex& proteins) const
  {
    const auto may_serve = [&](FeatureRef place) { return serves[featureAt(experiment, place).group]; };
    return indicesWhere(length(proteins), [&](int p) { return !proteins[p].empty() && std::ranges::all_of(proteins[p], may_serve); });
  }

  NormalizationPlan planNormalization(const Experiment& experiment, const Design& design, const Contrasts& contrasts,
                                      const FeatureIndex& proteins, const NormalizationOptions& options, const ToolConventions& conventions,
                                      RunLog& log)
  {
    NormalizationPlan plan{
        .method = options.method, .conventions = conventions, .contrasts = contrasts, .on_constants = !options.constant_proteins.empty()};
    if (plan.on_constants && plan.method == Normalization::None)
      throw Error(Fault::BadOption, "-normalization_proteins has no use with -normalization none. Give one of the two.");
    plan.serves = plan.on_constants ? findConstantGroups(experiment.catalog, options.constant_proteins, log)
                                    : std::vector<bool>(experiment.catalog.groups.size(), true);
    const int serving = length(plan.servingProteins(experiment, proteins));
    if (plan.method == Normalization::Auto) plan.method = resolveAuto(experiment, plan, serving, log);
    plan.done_before = experiment.kind.normalised && plan.method == Normalization::None;

    if (plan.method == Normalization::Sum) requireIntensities(experiment, design, proteins, "sum");
    if (plan.method == Normalization::Trend) requireIntensities(experiment, design, proteins, "trend");
    plan.method = standIn(plan.method, experiment, design, serving, log);
    if (plan.method == Normalization::Classic && conventions.on_proteins && !plan.on_constants && serving < least_proteins)
    {
      log.warn("Normalisation takes at least {} {}s and there are {}, so there is none. Differences in loading count as changes.",
               least_proteins, levelName(experiment.kind.level), serving);
      plan.method = Normalization::None;
    }
    plan.reviewed = options.reviewed;
    plan.by_standards = experiment.kind.labelling == Labelling::Ratios && plan.method == Normalization::None;
    plan.assumes_most_unchanged = plan.method != Normalization::None && !plan.on_constants;
    return plan;
  }
}
