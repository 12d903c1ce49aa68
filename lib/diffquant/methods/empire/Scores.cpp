#include <diffquant/methods/empire/EvidenceNull.h>
#include <diffquant/methods/empire/Noise.h>
#include <diffquant/methods/empire/Scores.h>
#include <diffquant/methods/empire/Smearing.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <atomic>
#include <optional>

namespace DiffQuant::Empire
{
  namespace
  {
    /// The errors that are kept between their two uses: 60 MB with their index. Windows beyond that are collected a second time.
    constexpr double kept_errors = 6e6;

    /// For each protein and sample, the sum of its peptides' standardised residuals. Windows add to it in any order, so it is kept
    /// in fixed point, where the order of a sum cannot show.
    class ResidualSums
    {
    public:
      explicit ResidualSums(const Comparison& comparison)
          : comparison_(comparison), sums_(comparison.proteins.size() * static_cast<std::size_t>(comparison.samples))
      {}

      void add(int j, const ErrorDistribution& errors)
      {
        thread_local PerSide<std::vector<double>> y;
        comparison_.load(j, y);
        const Peptide& peptide = comparison_.peptides[j];
        const ComparedRun& run = comparison_.runs[peptide.run];
        for (const Side side : {A, B})
        {
          const double own = peptide.counts[side];
          const double centre = mean(y[side]);
          const double to_fold_change = std::sqrt(2 * own / (own - 1)); // gives a residual the variance of a difference
          const double share = comparison_.residualWeight(peptide, side);
          for (const int c : run.columns[side])
          {
            const double value = run.matrix->values(peptide.row, c) - run.offsets[c];
            if (isMissing(value)) continue;
            const std::int64_t residual = std::llround(share * errors.z(to_fold_change * (value - centre)) / resolution_);
            std::atomic_ref(sums_[start_(peptide.group) + run.matrix->samples[c]]).fetch_add(residual, std::memory_order_relaxed);
          }
        }
      }

      [[nodiscard]] double sumOfSquares(int group) const
      {
        double squares = 0;
        for (const std::int64_t sum : std::span(sums_).subspan(start_(group), comparison_.samples))
          squares += std::pow(static_cast<double>(sum) * resolution_, 2);
        return squares;
      }

    private:
      static constexpr double resolution_ = 0x1p-36;

      [[nodiscard]] std::size_t start_(int group) const { return static_cast<std::size_t>(group) * comparison_.samples; }

      const Comparison& comparison_;
      std::vector<std::int64_t> sums_;
    };

    int samplesWithValue(const Comparison& comparison, std::span<const int> peptides)
    {
      std::vector<double> seen(comparison.samples, missing);
      for (const int j : peptides)
      {
        const ComparedRun& run = comparison.runs[comparison.peptides[j].run];
        for (const Side side : {A, B})
          for (const int c : run.columns[side])
            if (!isMissing(run.matrix->values(comparison.peptides[j].row, c))) seen[run.matrix->samples[c]] = 1;
      }
      return countPresent(seen);
    }

    /// In parallel, with one collector for each stretch of windows.
    void forEachWindow(const Comparison& comparison, const Windows& windows, const std::string& step, const RunLog& log,
                       const std::function<void(int, ErrorCollector&)>& visit)
    {
      constexpr int batch = 32;
      const int count = length(windows.windows);
      log.forEach(step, (count + batch - 1) / batch, [&](int b) {
        ErrorCollector collector(comparison, windows);
        for (int w = b * batch; w < std::min(count, (b + 1) * batch); ++w) visit(w, collector);
      });
    }

    /// Fills in Scores::noise, and returns those distributions that may be kept.
    std::vector<ErrorDistribution> measureNoise(const Comparison& comparison, Scores& scores, const RunLog& log)
    {
      const std::vector<Window>& windows = scores.windows.windows;
      const double widest = std::max(comparison.width(A), comparison.width(B));
      const double per_window = (windows[0].end - windows[0].first) * std::min<double>(widest * widest, comparison.exact_pairs);
      std::vector<ErrorDistribution> kept(windows.size());
      scores.noise.resize(windows.size());
      forEachWindow(comparison, scores.windows, "Measuring the noise", log, [&](int w, ErrorCollector& collector) {
        ErrorDistribution errors = collector.collect(w);
        scores.noise[w].scale = errors.scale();
        for (int i = 0; i < length(error_probabilities); ++i) scores.noise[w].quantiles[i] = errors.quantile(error_probabilities[i]);
        if ((w + 1) * per_window <= kept_errors) kept[w] = std::move(errors);
      });
      return kept;
    }

    void findFoldChanges(const Comparison& comparison, Scores& scores, const RunLog& log)
    {
      std::vector<double> scales(comparison.peptides.size());
      for (int j = 0; j < length(scales); ++j) scales[j] = scores.noise[scores.windows.window_of[j]].scale;
      log.forEach("Estimating fold changes", length(comparison.proteins), [&](int group) {
        const std::vector<int>& peptides = comparison.proteins[group];
        if (peptides.empty()) return;
        const SmearedChange change = smearProtein(comparison, peptides, scales);
        scores.proteins[group].log2fc = change.middle;
        for (int i = 0; i < length(peptides); ++i)
        {
          scores.peptides[peptides[i]].centre = change.centres[i];
          scores.peptides[peptides[i]].bound = change.outlierBound(change.centres[i]);
        }
      });
    }

    void scorePeptide(const Comparison& comparison, int j, const ErrorDistribution& errors, const EvidenceNull& null, PeptideScore& score)
    {
      thread_local FoldChanges changes;
      changes.compute(comparison, j);
      const auto sum_around = [&](double centre) {
        double sum = 0;
        for (const double change : changes.values()) sum += errors.z(change - centre);
        return sum * changes.weight();
      };
      const PerSide<int> counts = comparison.peptides[j].counts;
      score.sum = sum_around(0);
      const double at_centre = sum_around(score.centre);
      score.evidence = std::abs(score.sum) - std::abs(at_centre);
      const double step = std::max(epsilon, errors.scale() * std::sqrt(2.0 / counts[A] + 2.0 / counts[B])); // two standard errors
      score.steepness = (sum_around(score.centre - step) - sum_around(score.centre + step)) / (2 * step * sumDeviation(counts));
      double size = null.score(score.evidence, counts);
      if (!isMissing(score.bound))
      {
        score.bounded_evidence = std::abs(score.sum) - std::abs(sum_around(score.bound));
        size = std::min(size, null.score(score.bounded_evidence, counts));
      }
      score.z = score.sum < 0 ? -size : size;
    }

    void addUpPeptides(const Comparison& comparison, std::span<const int> peptides, std::span<const PeptideScore> scores,
                       ProteinScore& protein)
    {
      protein.peptides = length(peptides);
      protein.score = protein.steepness = protein.raw_sum = 0;
      double raw_variance = 0;
      for (const int j : peptides)
      {
        protein.score += scores[j].z;
        protein.steepness += scores[j].steepness;
        protein.raw_sum += scores[j].sum;
        protein.outliers += isMissing(scores[j].bound) ? 0 : 1;
        raw_variance += std::pow(sumDeviation(comparison.peptides[j].counts), 2);
      }
      protein.raw_sd = std::sqrt(raw_variance);
    }
  }

  Scores scoreComparison(const Comparison& comparison, Variant method, const RunLog& log)
  {
    Scores scores{layWindows(comparison),
                  {},
                  std::vector<PeptideScore>(comparison.peptides.size()),
                  std::vector<ProteinScore>(comparison.proteins.size())};
    std::vector<ErrorDistribution> kept = measureNoise(comparison, scores, log);
    findFoldChanges(comparison, scores, log);

    const EvidenceNull null(comparison.peptides, method);
    std::optional<ResidualSums> residuals;
    if (method == Variant::Calibrated) residuals.emplace(comparison);
    forEachWindow(comparison, scores.windows, "Scoring peptides", log, [&](int w, ErrorCollector& collector) {
      const ErrorDistribution errors = kept[w].empty() ? collector.collect(w) : std::move(kept[w]);
      for (const int j : scores.windows.windows[w].members)
      {
        scorePeptide(comparison, j, errors, null, scores.peptides[j]);
        if (residuals) residuals->add(j, errors);
      }
    });

    parallelFor(length(comparison.proteins), [&](int group) {
      const std::vector<int>& peptides = comparison.proteins[group];
      if (peptides.empty()) return;
      ProteinScore& protein = scores.proteins[group];
      addUpPeptides(comparison, peptides, scores.peptides, protein);
      if (!residuals) return;
      protein.inflation = residuals->sumOfSquares(group) / protein.peptides;
      protein.inflation_df = samplesWithValue(comparison, peptides) - 2;
    });
    return scores;
  }
}
