#pragma once
// From the log2 values of one protein in one run, features by samples, to its abundance in each sample.

#include <diffquant/model/Paragraph.h>
#include <diffquant/stats/Matrix.h>

namespace DiffQuant
{
  enum class Summary
  {
    Input,   ///< The only row of a table of proteins.
    Sweep,   ///< The median of the features' deviations from their own medians (Herbrich et al. 2013, J Proteome Res 12:594).
    Ratio,   ///< The median of the features' log ratios to their mean over the reference samples.
    Polish,  ///< Tukey's median polish, beginning with the features.
    MaxLfq,  ///< See stats/MaxLfq.h.
    Msstats, ///< Censored imputation, then a median polish that begins with the samples.
    Median,
    LogSum ///< The logarithm of the summed intensities.
  };

  struct ProteinAbundances
  {
    std::vector<double> abundances; ///< Missing for a sample without values.
    double base = 0;                ///< To be added to all of them: the overall effect of Summary::Polish.
    bool unlinked = false;          ///< MaxLFQ found samples without a feature in common with the others.
  };

  /// `references` are the columns that Summary::Ratio divides by; `impute` is for Summary::Msstats alone.
  [[nodiscard]] ProteinAbundances summarise(Matrix features, Summary summary, std::span<const int> references = {}, bool impute = true);

  /// Whether the abundances measure abundance, and are not relative to the protein's own middle or to a reference.
  [[nodiscard]] bool measuresAbundance(Summary summary);

  /// In words that complete "summarised by ...".
  [[nodiscard]] std::string describeSummary(Summary summary, bool impute = true);
  /// The same, citing the summary's paper if it is known by one.
  [[nodiscard]] std::string citeSummary(Summary summary, bool impute, Paragraph& paragraph);

  /// What Summary::Msstats keeps of a table: the features with two values or more, and the channels in which these have any.
  struct UsableCells
  {
    std::vector<int> features;
    std::vector<int> channels;
  };

  [[nodiscard]] UsableCells findUsableCells(const Matrix& table);
}
