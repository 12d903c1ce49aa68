#include <diffquant/design/Plexes.h>
#include <diffquant/methods/pepa/ContrastRows.h>
#include <diffquant/methods/pepa/Diagnostics.h>
#include <diffquant/methods/pepa/JoinPlexes.h>
#include <diffquant/methods/pepa/Pepa.h>
#include <diffquant/methods/pepa/Wording.h>

#include <algorithm>

namespace DiffQuant::Pepa
{
  namespace
  {
    /// For each node, the features of all its groups.
    FeatureIndex featuresOfNodes(const Graph& graph, const FeatureIndex& by_group)
    {
      FeatureIndex by_node;
      by_node.reserve(graph.size());
      for (const std::vector<int>& groups : graph.groups) by_node.push_back(gatherFeatures(by_group, groups));
      return by_node;
    }

    /// For each node, the features that its abundances come from: those of no other node if it has any, else all.
    FeatureIndex featuresForAbundances(const Graph& graph, const FeatureIndex& by_group)
    {
      FeatureIndex by_node;
      by_node.reserve(graph.size());
      for (const std::vector<int>& groups : graph.groups)
      {
        std::vector<int> unique = groups;
        std::erase_if(unique, [&](int g) { return graph.nodes[g].size() > 1; });
        by_node.push_back(gatherFeatures(by_group, unique.empty() ? groups : unique));
      }
      return by_node;
    }

    std::vector<ResultProtein> listNodes(const Catalog& catalog, const Graph& graph, const FeatureIndex& features)
    {
      std::vector<ResultProtein> proteins;
      for (int node = 0; node < graph.size(); ++node)
      {
        std::vector<int> members = graph.members[node];
        std::ranges::sort(members, {}, [&](int accession) { return catalog.accessions[accession]; });
        proteins.push_back(describeProtein(catalog, catalog.joinAccessions(members), members, graph.groups[node]));
        proteins.back().features = length(features[node]);
      }
      return proteins;
    }

    /// A row is measured wherever any of its peptides is, shared ones included, but only those that say something count as its ions.
    Eligibility screenNodes(const Peptides& peptides, const Graph& graph, const FeatureIndex& by_group, const CommonOptions& options)
    {
      const Experiment& experiment = peptides.experiment;
      const FeatureIndex features = featuresOfNodes(graph, by_group);
      Eligibility eligibility(countMeasuredSamples(experiment, features, peptides.design), std::vector<Issue>(graph.size(), Issue::None),
                              peptides.design, options.valueFilter());
      eligibility.requireIons(experiment, featuresOfNodes(graph, peptides.features), options.prepare.min_features);
      eligibility.watchComparedIons(experiment, features, peptides.design, options.prepare.min_features);
      return eligibility;
    }

    void addContrasts(const TestInputs& inputs, const Contrasts& contrasts, ResultsBuilder& builder, RunLog& log)
    {
      const auto add_all = [&](const Peptides& peptides) {
        for (const Contrast& contrast : contrasts)
          addContrast({peptides, inputs.graph, inputs.eligibility, inputs.options}, contrast, builder, log);
      };
      const Peptides& by_run = inputs.peptides;
      if (inputs.options.method != Variant::Joint || !replicatesAcrossPlexes(by_run.design)) return add_all(by_run);
      log.info("Most replicates lie in different plexes, so each peptide ion is followed through all plexes.");
      const Study joined = joinPlexes(by_run.experiment, by_run.design, by_run.offsets);
      RunLog counted_already;
      add_all(selectPeptides(joined.experiment, joined.design, inputs.options.complete_only, counted_already));
    }
  }

  Results analyse(const Experiment& experiment, const Design& design, const Contrasts& contrasts, const Options& options, RunLog& log)
  {
    checkOptions(options);
    refuseContrastsAcrossPlexes(design, contrasts, "PeptideSharedLRT compares samples within a plex only", log);
    Peptides peptides = selectPeptides(experiment, design, options.complete_only, log);
    const std::vector<int> used = peptides.counts();
    const Graph proteins = linkProteins(experiment.catalog);
    const Graph units = mergeUnreachable(mergeIdentical(proteins, used), used);
    const Graph& rows = options.method == Variant::Joint ? units : proteins;

    const FeatureIndex by_group = indexFeatures(experiment);
    const FeatureIndex for_abundances = featuresForAbundances(rows, by_group);
    const ToolConventions conventions{.auto_is_classic = options.method != Variant::Joint};
    const Contrasts reported = options.overall ? withOverall(contrasts) : contrasts;
    const NormalizationPlan plan =
        planNormalization(experiment, design, reported, for_abundances, options.common.normalization, conventions, log);
    Quantities quantities = quantify(experiment, design, for_abundances, plan, {}, log);

    const Eligibility eligibility = screenNodes(peptides, rows, by_group, options.common);
    ResultsBuilder builder(methodName(options.method), listNodes(experiment.catalog, rows, for_abundances), eligibility, log);
    const std::vector<ComponentSize> components = measureComponents(units, used);
    explainSharing(components, design, options.method, log);
    builder.addDiagnostic(components_table, tabulateComponents(components, experiment.catalog));
    builder.addDiagnostic(sharing_table, tabulateSharing(experiment.catalog, units, used));

    const std::optional<Experiment> detrended = withoutTrend(experiment, design, quantities.normalization);
    const Peptides normalized{detrended ? *detrended : experiment, design, quantities.normalization.offsets, std::move(peptides.features)};
    addContrasts({normalized, rows, eligibility, options}, reported, builder, log);

    Paragraph paragraph = describeAnalysis(design, options, quantities.normalization);
    return builder.finish(experiment, std::move(quantities), design, std::move(paragraph));
  }
}
