#include <diffquant/methods/pepa/Wording.h>

namespace DiffQuant::Pepa
{
  namespace
  {
    Reference simesPaper()
    {
      return {.label = "Simes 1986",
              .authors = "Simes RJ",
              .title = "An improved Bonferroni procedure for multiple tests of significance",
              .source = "Biometrika. 1986; 73, 3: 751-754",
              .doi = "10.1093/biomet/73.3.751"};
    }

    void describeJointTest(const Options& options, Paragraph& paragraph)
    {
      paragraph.add(
          fmt::format("In a joint variant of PEPA ({}), shared peptides were taken to follow a weighted average of their proteins.",
                      paragraph.cite(pepaPaper())));
      paragraph.add("Proteins that the peptides could not tell apart were tested together, by a moderated t-test on their variation among "
                    "samples.");
      if (options.overall)
        paragraph.add(fmt::format("Any difference among the conditions was tested by Simes' combination ({}) of all pairs.",
                                  paragraph.cite(simesPaper())));
    }

    void describeRatioTest(const Options& options, Paragraph& paragraph)
    {
      std::string kind = options.method == Variant::Ml ? "maximum likelihood" : "maximum a posteriori";
      if (options.method == Variant::MapReweighted) kind.insert(0, "reweighted ");
      paragraph.add(fmt::format(
          "Proteins were tested with the {} likelihood ratio of PEPA ({}), with one variance for {}.", kind, paragraph.cite(pepaPaper()),
          options.components == Components::Global ? "all peptides" : "each set of proteins linked by shared peptides"));
    }
  }

  Reference pepaPaper()
  {
    return {.label = "Jacob et al. 2019",
            .authors = "Jacob L, Combes F, Burger T",
            .title = "PEPA test: fast and powerful differential analysis from relative quantitative proteomics data using shared peptides",
            .source = "Biostatistics. 2019; 20, 4: 632-647",
            .doi = "10.1093/biostatistics/kxy021"};
  }

  std::string methodName(Variant method)
  {
    switch (method)
    {
    case Variant::Joint: return "PEPA-joint";
    case Variant::MapReweighted: return "PEPA-MAP-RW";
    case Variant::Map: return "PEPA-MAP";
    case Variant::Ml: break;
    }
    return "PEPA-ML";
  }

  void explainSharing(std::span<const ComponentSize> components, const Design& design, Variant method, RunLog& log)
  {
    ComponentSize total;
    for (const ComponentSize& component : components)
    {
      total.proteins += component.proteins;
      total.units += component.units;
      total.peptides += component.peptides;
      total.shared += component.shared;
    }
    log.info("Model: {}. {} features, of which {} are shared, link {} proteins into {} groups that can be told apart, in {} families that "
             "share no peptide with each other.",
             design.formula(), total.peptides, total.shared, total.proteins, total.units, components.size());
    if (total.shared == 0 && total.peptides > 0)
      log.info(
          "No peptide is shared between proteins that can be told apart. The tests hold, but if an earlier step removed shared peptides "
          "or gave each to one protein, export them with all their proteins to gain from this tool.");
    if (method != Variant::Joint)
      log.warn("The published tests take a protein's peptides as independent. Among biological replicates they are not, and the tests "
               "report far more false discoveries than the FDR says. Use -method joint unless the replicates are technical.");
  }

  Paragraph describeAnalysis(const Design& design, const Options& options, const AppliedNormalization& normalization)
  {
    Paragraph paragraph;
    if (const int least = options.common.prepare.min_features; least > 1)
      paragraph.add(fmt::format("Each protein needed at least {} distinct peptide ions. Shared ones counted too.", least));
    describeNormalization(normalization, paragraph);
    paragraph.add(fmt::format("Each {}peptide, unique or shared, was fitted with the model {}.", options.complete_only ? "complete " : "",
                              design.formula()));
    if (options.method == Variant::Joint) describeJointTest(options, paragraph);
    else describeRatioTest(options, paragraph);
    return paragraph;
  }
}
