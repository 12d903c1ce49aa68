#pragma once

#include <diffquant/model/Catalog.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/Flags.h>
#include <diffquant/model/Paragraph.h>
#include <diffquant/model/ProteinChanges.h>
#include <diffquant/model/ProteinSets.h>
#include <diffquant/model/RowLevel.h>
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
    Flags flags;
    double compared_ions = missing; ///< Distinct peptide ions with values on both sides; see IonCoverage.

    /// Fills in the estimate, and from it Student's t, its two-sided p-value and the interval.
    void setTTest(double change, double standard_error, double degrees_of_freedom);
    void addFlag(Flag flag) { flags.push_back(flag); }
    [[nodiscard]] bool has(Flag flag) const;
    /// -1 or +1 if the test rests on an absence from the numerator or the denominator, so that the change is only a bound; else 0.
    [[nodiscard]] int absenceDirection() const;
    /// Whether the contrast has two sides, of which only one has values.
    [[nodiscard]] bool lacksOneSide(const Contrast& contrast) const;
  };

  struct ContrastResults
  {
    Contrast contrast;
    std::vector<TestResult> tests; ///< One per protein.
    Table extra;                   ///< The tool's own columns, the same in every contrast; one row per protein.
    Table appended;                ///< Likewise, the columns that shared steps add. They are the last of the CSV.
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

  /// A method's own view of its fit.
  struct Diagnostic
  {
    enum class Use
    {
      Report, ///< The page gets it, and draws it if it knows its name.
      FileOnly
    };

    Table table;
    Use use = Use::Report;
  };

  /// What every method returns. The writers and the report know this and no method.
  struct Results
  {
    std::string method;    ///< The `method` column; also names the mzTab columns.
    Paragraph description; ///< What was done.
    std::vector<ResultProtein> proteins;
    Design design;               ///< The samples of `abundances`.
    Matrix abundances;           ///< Proteins by samples: the normalised log2 abundances.
    std::vector<double> offsets; ///< Per sample, the log2 amount that normalisation subtracted.
    bool normalised = false;     ///< By this analysis, or by the one that wrote its input.
    std::vector<ContrastResults> contrasts;
    bool has_tests = true;                         ///< Not if the user asked for fold changes alone.
    bool gaps_are_low = true;                      ///< Not if the user has denied that a missing value speaks for a low one.
    double min_log2fc = 0;                         ///< The p-values are those of a change that exceeds this in size.
    std::map<std::string, Diagnostic> diagnostics; ///< By name.
    RowLevel level = RowLevel::Protein;            ///< What each of `proteins` is.
    /// Set if the tests are adjusted for these changes of the rows' proteins. `abundances` never are.
    std::optional<ProteinChanges> proteome;
    SetResults sets; ///< Empty without -in_sets.
  };

  /// The proteins by p-value, then by name; the untested come last.
  [[nodiscard]] std::vector<int> orderBySignificance(const Results& results, const ContrastResults& contrast);
}
