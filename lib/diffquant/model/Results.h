#pragma once

#include <diffquant/model/Catalog.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/Table.h>

#include <map>

namespace DiffQuant
{
  /// One protein's result in one contrast.
  struct TestResult
  {
    double log2fc = missing;
    double se = missing;
    double df = missing;
    double p = missing;
    double adjusted_p = missing;
    double statistic = missing;
    double ci_low = missing; ///< Of the 95 % interval.
    double ci_high = missing;
    int features = 0;
    int n_numerator = 0; ///< Samples with a value on each side.
    int n_denominator = 0;
    Issue issue = Issue::None;
    std::string flags; ///< Cautions about a tested row, with ';' between.

    /// Fills in the estimate, and from it Student's t, its two-sided p-value and the interval.
    void setTTest(double change, double standard_error, double degrees_of_freedom);
    /// Counts the samples on each side that have a value; `values` has one per sample of the design.
    void countSides(std::span<const double> values, const Design& design, const Contrast& contrast);
    /// CompleteMissing or OneConditionMissing if the counts say so, else None.
    [[nodiscard]] Issue missingSides() const;
    void addFlag(std::string_view flag);
  };

  struct ContrastResults
  {
    Contrast contrast;             ///< Without weights for the overall test.
    std::vector<TestResult> tests; ///< One per protein.
    Table extra;                   ///< The tool's own columns, the same in every contrast; one row per protein.

    /// Benjamini-Hochberg over the tests that have a p-value.
    void adjust();
  };

  /// What a row of results speaks for.
  struct ResultProtein
  {
    std::string name;
    std::string gene;
    std::string description;
    int features = 0;
    std::vector<int> groups; ///< The Catalog's groups whose features it rests on.
    std::string accessions;  ///< With ';' between, if the name is anything else.
  };

  /// What every method returns. The writers and the report know this and no method.
  struct Results
  {
    std::string method;      ///< The `method` column; also names the mzTab columns.
    std::string description; ///< What was done, in sentences fit for a manuscript's methods section.
    std::vector<ResultProtein> proteins;
    Design design;               ///< The samples of `abundances`.
    Matrix abundances;           ///< Proteins by samples: the normalised log2 levels.
    std::vector<double> offsets; ///< Per sample, the log2 amount that normalisation subtracted.
    std::vector<ContrastResults> contrasts;
    std::map<std::string, Table> diagnostics; ///< The method's own views of its fit, by name.
  };

  /// The proteins by p-value, then by name; the untested come last.
  [[nodiscard]] std::vector<int> orderBySignificance(const Results& results, const ContrastResults& contrast);

  /// One ResultProtein per group of the catalog, in the same order; `features` is left to the method.
  [[nodiscard]] std::vector<ResultProtein> listGroups(const Catalog& catalog);
}
