#include <diffquant/methods/empire/Wording.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant::Empire
{
  namespace
  {
    std::string_view describeShift(ShiftRule rule, const Options& options)
    {
      const bool on_constants = !options.common.normalization.constant_proteins.empty();
      switch (rule)
      {
      case ShiftRule::Given: return "the amount given";
      case ShiftRule::MedianOfPeptides:
        return on_constants ? "the median fold change of the constant proteins' peptides" : "the median peptide fold change";
      case ShiftRule::ModeOfPeptides:
        return on_constants ? "the most frequent fold change of the constant proteins' peptides" : "the most frequent peptide fold change";
      case ShiftRule::ModeOfProteins: return "the most frequent protein fold change";
      case ShiftRule::Study: break;
      }
      return "from the normalisation of the study";
    }
  }

  Reference empirePaper()
  {
    return {.label = "Ammar et al. 2019",
            .authors = "Ammar C, Gruber M, Csaba G, Zimmer R",
            .title =
                "MS-EmpiRe Utilizes Peptide-level Noise Distributions for Ultra-sensitive Detection of Differentially Expressed Proteins",
            .source = "Mol Cell Proteomics. 2019; 18, 9: 1880-1892",
            .doi = "10.1074/mcp.RA119.001509"};
  }

  std::string methodName(Variant method)
  {
    return method == Variant::Published ? "MS-EmpiRe" : "EmpiRe-calibrated";
  }

  void warnOfPublishedTest(RunLog& log)
  {
    log.warn("The published test takes a protein's peptides as independent. Among biological replicates they are not, and it reports far "
             "more false discoveries than the FDR says. Use -method calibrated unless the replicates are technical.");
  }

  void explainPair(const PairTest& test, const std::string& label, const Options& options, ShiftRule rule, RunLog& log)
  {
    log.info("{}: {} peptides in {} intensity windows; log2 shift between the conditions {:.3f} ({}).", label,
             test.comparison.peptides.size(), test.scores.noise.size(), mean(test.shifts), describeShift(rule, options));
    if (std::max(test.comparison.width(A), test.comparison.width(B)) > options.exact_up_to)
      log.info("{}: with more than {} samples in a condition, fold changes are binned and the noise is learnt from a fixed share of the "
               "pairs.",
               label, options.exact_up_to);
  }

  Paragraph describeAnalysis(const Options& options, const NormalizationPlan& plan, ShiftRule rule,
                             const AppliedNormalization& normalization)
  {
    Paragraph paragraph;
    paragraph.add(
        fmt::format("Each pair of conditions was compared with MS-EmpiRe ({}), on the peptides with at least {} values{} in both.",
                    paragraph.cite(empirePaper()), options.common.min_values,
                    options.common.min_share > 0 ? fmt::format(" and {:g} % of the samples", 100 * options.common.min_share) : ""));
    if (rule == ShiftRule::Study) describeNormalization(normalization, paragraph);
    else if (options.shift && plan.method == Normalization::None)
      paragraph.add(fmt::format("The numerator was lowered by {} log2 units.", *options.shift));
    else
      paragraph.add(
          fmt::format("Replicates were normalised by their median fold changes, and the conditions by {}.", describeShift(rule, options)));
    paragraph.add("Peptide fold changes were scored against empirical error distributions at their intensity, corrected for outlying "
                  "values and peptides, and summed per protein.");
    if (options.method == Variant::Calibrated)
      paragraph.add("To allow for peptides that vary together among replicates, each sum was divided by a moderated estimate of its "
                    "standard deviation and referred to Student's t distribution.");
    return paragraph;
  }
}
