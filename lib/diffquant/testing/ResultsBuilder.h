#pragma once
// Makes Results of a method's tests, so that every method's rows are screened, counted and adjusted alike.

#include <diffquant/quantify/Quantify.h>
#include <diffquant/testing/Eligibility.h>

namespace DiffQuant
{
  /// The accessions of `members` with their genes and descriptions, under the name given.
  [[nodiscard]] ResultProtein describeProtein(const Catalog& catalog, std::string name, std::span<const int> members,
                                              std::vector<int> groups);

  /// One ResultProtein per group of the catalog, in the same order, with the numbers of `features` given.
  [[nodiscard]] std::vector<ResultProtein> listGroups(const Catalog& catalog, std::span<const int> features);

  /// For a protein with values that no ratio to a reference could be formed of: a side without abundances may only seem to be missing.
  void markUnreferenced(TestResult& row);

  /// By Benjamini and Hochberg, over the rows that have a p-value.
  void adjustPValues(std::vector<TestResult>& tests);

  class ResultsBuilder
  {
  public:
    /// For a protein that may be tested: what it can give of estimate and test, or else an Issue. Called in parallel.
    using RowTest = std::function<TestResult(int protein)>;

    /// `method` is for the column of that name. The last two arguments must outlive the builder.
    ResultsBuilder(std::string method, std::vector<ResultProtein> proteins, const Eligibility& eligibility, const RunLog& log);

    [[nodiscard]] const std::vector<ResultProtein>& proteins() const { return results_.proteins; }
    [[nodiscard]] const std::vector<ContrastResults>& contrasts() const { return results_.contrasts; }

    /// Screens every protein, and calls `test` for those that may be tested. Each row gets its counts of samples and the protein's number
    /// of features. The method may add its own columns and cautions to what is returned, until the next call.
    ContrastResults& addContrast(const Contrast& contrast, const RowTest& test);

    /// For a method that was asked for estimates alone.
    void withoutTests() { results_.has_tests = false; }

    /// Appends the rows to the diagnostic table of that name.
    void addDiagnostic(const std::string& name, const Table& rows, Diagnostic::Use use = Diagnostic::Use::Report);

    /// Adjusts the p-values and ends the paragraph with that. `design` is the model that was fitted; `samples` are the samples that it
    /// has kept, by their numbers in the design that was quantified.
    [[nodiscard]] Results finish(const Experiment& experiment, Quantities quantities, Design design, std::span<const int> samples,
                                 Paragraph paragraph);
    /// For a method that keeps every sample.
    [[nodiscard]] Results finish(const Experiment& experiment, Quantities quantities, const Design& design, Paragraph paragraph);

  private:
    const Eligibility& eligibility_;
    const RunLog& log_;
    Results results_;
  };
}
