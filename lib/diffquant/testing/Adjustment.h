#pragma once
// The change of a site or peptide apart from that of its protein (Kohler et al. 2023, Mol Cell Proteomics 22:100477).

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Results.h>

namespace DiffQuant
{
  /// What a contrast compares, as a text that depends neither on its label nor on the order of the design's conditions.
  [[nodiscard]] std::string defineContrast(const Contrast& contrast, const Design& design);

  /// The same contrast among the conditions of another design; nothing if that lacks one of its conditions, its slope or its ratios.
  [[nodiscard]] std::optional<Contrast> translateContrast(const Contrast& contrast, const Design& from, const Design& to);

  /// The groups with abundances, and their changes in every contrast but the overall test.
  [[nodiscard]] ProteinChanges collectChanges(const Results& proteome);

  /// The site's change less the protein's. The two are taken to be independent, so their variances add; the degrees of freedom are
  /// Satterthwaite's. Either may have infinitely many. A site that one side lacks never changes against the direction of that absence.
  void subtractChange(TestResult& site, const ProteinChange& protein);

  /// Makes that difference the result of every row whose protein has an estimate, adjusts the p-values anew and appends both parts as
  /// columns. The other rows keep their own test, with the flag `notAdjusted`. Works on the results of any method.
  /// Returns the number of rows that were adjusted, and tells the user why others were not.
  std::int64_t adjustForProteins(Results& results, ProteinChanges proteome, RunLog& log);
}
