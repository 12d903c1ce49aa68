#pragma once
// Studies put together in memory, for tests that choose every value and parent themselves.

#include <diffquant/model/Results.h>
#include <diffquant/prepare/Prepare.h>

namespace DiffQuant::Testing
{
  /// One sample per name, called s0, s1, ...
  Design designOf(const std::vector<std::string>& conditions);

  /// Appends a run with one row of log2 values per list of parents. Each distinct set of parents is a group, named as first written.
  void addRun(Experiment& experiment, std::vector<int> samples, const std::vector<std::string>& parents, Matrix values);

  /// One run that holds every sample.
  Study studyOf(const std::vector<std::string>& conditions, const std::vector<std::string>& parents, Matrix values);

  /// The given rows of a study with one run.
  Study selectRows(const Study& study, std::span<const int> rows);

  /// A peptide table and sample table of the shared data, with `batch` as a block if wanted. Rows are in the order of the file.
  Study sharedPeptides(const std::string& name, bool batches = false);

  /// `numerator` against `denominator`, by their numbers.
  Contrast pairOf(const Design& design, int numerator, int denominator);

  /// The row of that name. @throws std::out_of_range
  int rowOf(const Results& results, const std::string& name);

  /// The share of the p-values below `level`.
  double shareBelow(const ContrastResults& results, double abundance);

  /// The number of warnings that contain `text`.
  int countWarnings(const RunLog& log, const std::string& text);
}
