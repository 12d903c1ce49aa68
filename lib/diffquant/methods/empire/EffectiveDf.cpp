#include <diffquant/methods/empire/EffectiveDf.h>

#include <algorithm>

namespace DiffQuant::Empire
{
  namespace
  {
    /// What each sample of one side is expected to add to the sum of squares, if the peptides correlate by `correlation`.
    std::vector<double> expectedSquares(const Comparison& comparison, std::span<const int> peptides, Side side, double correlation)
    {
      std::vector<double> sums(comparison.samples);
      std::vector<double> squares(comparison.samples);
      for (const int j : peptides)
      {
        const Peptide& peptide = comparison.peptides[j];
        const ComparedRun& run = comparison.runs[peptide.run];
        const double weight = comparison.residualWeight(peptide, side);
        for (const int c : run.columns[side])
        {
          if (isMissing(run.matrix->values(peptide.row, c))) continue;
          sums[run.matrix->samples[c]] += weight;
          squares[run.matrix->samples[c]] += weight * weight;
        }
      }
      for (int s = 0; s < comparison.samples; ++s) squares[s] += correlation * (sums[s] * sums[s] - squares[s]);
      std::erase(squares, 0.0);
      return squares;
    }
  }

  double effectiveDf(const Comparison& comparison, std::span<const int> peptides, double inflation)
  {
    const int n = length(peptides);
    const double correlation = n > 1 ? std::clamp((inflation - 1) / (n - 1), 0.0, 1.0) : 0;
    double expectation = 0;
    double half_variance = 0;
    for (const Side side : {A, B})
    {
      const std::vector<double> squares = expectedSquares(comparison, peptides, side, correlation);
      const double samples = length(squares);
      for (const double square : squares)
      {
        expectation += square;
        half_variance += square * square * samples / (samples - 1); // the side's mean takes one degree of freedom
      }
    }
    return expectation * expectation / half_variance;
  }
}
