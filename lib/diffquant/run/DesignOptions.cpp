#include <diffquant/run/DesignOptions.h>

namespace DiffQuant
{
  OptionList bindDesignOptions(DesignOptions& design, ContrastOptions& contrasts)
  {
    const Choices<SubjectRule> subject_rules{
        {"auto", SubjectRule::Auto}, {"independent", SubjectRule::Independent}, {"random", SubjectRule::Random}};
    return {
        Option::of("condition", design.condition, "<columns>",
                   "Design columns that name the groups; several are joined with '.'. By default 'condition', 'MSstats_Condition' or "
                   "an SDRF's factor values.")
            .scoped(Option::Scope::Analysis),
        Option::of("contrasts", contrasts.texts, "<list>",
                   "Comparisons such as 'B vs A', 'B vs rest' or 'name = (B + C)/2 - A'. By default every pair, the later against the "
                   "earlier in the design.")
            .scoped(Option::Scope::Question),
        Option::of("control", contrasts.control, "<condition>", "Instead of -contrasts: compare every condition with this one.")
            .scoped(Option::Scope::Question),
        Option::of(
            "within", contrasts.within, "<column>",
            "With several columns in -condition: compare only conditions that agree in this one, such as the genotypes at each time.")
            .scoped(Option::Scope::Question),
        Option::of(
            "blocks", design.blocks, "<columns>",
            "Design columns to adjust for as categories: 'batch' allows for a batch effect, and 'subject' makes the test a paired one.")
            .scoped(Option::Scope::Analysis),
        Option::of("covariates", design.covariates, "<columns>", "Design columns to adjust for as numbers, such as age.")
            .scoped(Option::Scope::Analysis),
        Option::of("slopes", design.slopes, "<columns>",
                   "Numeric design columns whose slope is tested, such as dose. log2FC is the change per unit.")
            .scoped(Option::Scope::Analysis)
            .noting(design.slopes_named),
        Option::flag("slopes_by_condition", design.slopes_by_condition,
                     "Give each condition slopes of its own, and test their difference in each contrast.")
            .scoped(Option::Scope::Analysis),
        Option::flag("ratios", design.ratios,
                     "The values are ratios, as in SILAC: test each condition against a ratio of 1. A design column 'swapped' turns a "
                     "label swap around.")
            .scoped(Option::Scope::Analysis),
        Option::choice("subjects", design.subjects, subject_rules,
                       "How to treat several samples of one individual. 'random' fits a mixed model, for repeated measures; 'auto' does so "
                       "where it is needed. 'independent' makes every sample its own subject.")
            .scoped(Option::Scope::Analysis)
            .noting(design.subjects_named),
        Option::of("select", design.select, "<list>",
                   "Analyse only the samples with these values in the design, as COLUMN=VALUE: tissue=liver. Values of one column are "
                   "alternatives.")
            .scoped(Option::Scope::Analysis)
            .noting(design.select_named),
        Option::of("drop_samples", design.drop_samples, "<names>", "Samples, or runs, to leave out.").scoped(Option::Scope::Samples),
        Option::flag("drop_incomplete", design.drop_incomplete,
                     "Leave out the samples that have no condition, or no value for a block, covariate or slope.")
            .scoped(Option::Scope::Analysis),
        Option::of(
            "sample_column", design.sample_column, "<column>",
            "The design's column that names the samples as the input does. By default 'sample' or 'run', or else the one column that "
            "matches.")
            .scoped(Option::Scope::Samples)
            .advanced(),
        Option::of("reference", design.reference, "<condition>", "The condition of the pooled reference channels, which are not tested.")
            .scoped(Option::Scope::Analysis)
            .noting(design.reference_named)
            .advanced()};
  }
}
