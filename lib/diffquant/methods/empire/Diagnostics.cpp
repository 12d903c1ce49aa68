#include <diffquant/methods/empire/Diagnostics.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>

namespace DiffQuant::Empire
{
  Table tabulateScores(std::span<const ProteinScore> proteins, std::span<const Variance> inflation, Variant method)
  {
    const int count = length(proteins);
    std::vector<double> raw_p(count);
    for (int g = 0; g < count; ++g) raw_p[g] = twoSidedP(proteins[g].raw_sum / proteins[g].raw_sd, infinite);
    Table extra;
    extra.addEach("score", count, [&](int g) { return proteins[g].score; });
    extra.addEach("outlier_peptides", count, [&](int g) { return proteins[g].peptides > 0 ? proteins[g].outliers : missing; });
    if (method == Variant::Calibrated)
    {
      extra.addEach("inflation", count, [&](int g) { return proteins[g].inflation; });
      extra.addEach("moderated_inflation", count, [&](int g) { return inflation.empty() ? missing : inflation[g].value; });
      return extra;
    }
    extra.addEach("raw_sum", count, [&](int g) { return proteins[g].raw_sum; });
    extra.addEach("raw_sd", count, [&](int g) { return proteins[g].raw_sd; });
    extra.add("raw_pvalue", raw_p);
    extra.add("raw_adj_pvalue", adjustBenjaminiHochberg(raw_p));
    return extra;
  }

  Table tabulateErrors(const PairTest& test, const std::string& contrast)
  {
    const Windows& laid = test.scores.windows;
    const std::vector<WindowNoise>& noise = test.scores.noise;
    const int count = length(noise);
    Table table;
    table.add("contrast", std::vector<std::string>(count, contrast));
    table.addEach("window", count, [](int w) { return w + 1; });
    table.addEach("log2_intensity", count, [&](int w) {
      const PerSide<double>& abundances = laid.abundances[laid.ranking[(laid.windows[w].first + laid.windows[w].end) / 2]];
      return std::min(abundances[A], abundances[B]);
    });
    table.addEach("peptides", count, [&](int w) { return length(laid.windows[w].members); });
    table.addEach("sigma", count, [&](int w) { return noise[w].scale; });
    for (int i = 0; i < length(error_probabilities); ++i)
      table.addEach(fmt::format("q{:g}", 100 * error_probabilities[i]), count, [&](int w) { return noise[w].quantiles[i]; });
    return table;
  }

  Table tabulateShifts(const PairTest& test, const Design& design, const std::string& contrast)
  {
    struct Shift
    {
      const RunMatrix* matrix;
      const Sample* sample;
      double total;
      double between;
    };
    std::vector<Shift> rows;
    for (int r = 0; r < length(test.shifts); ++r)
    {
      const ComparedRun& run = test.comparison.runs[r];
      if (isMissing(test.shifts[r])) continue;
      for (const Side side : {A, B})
        for (const int c : run.columns[side])
          rows.push_back({run.matrix, &design.samples[run.matrix->samples[c]], run.offsets[c], side == B ? test.shifts[r] : 0});
    }
    const int count = length(rows);
    Table table;
    table.add("contrast", std::vector<std::string>(count, contrast));
    table.addEach("run", count, [&](int i) { return rows[i].matrix->name; });
    table.addEach("sample", count, [&](int i) { return rows[i].sample->name; });
    table.addEach("condition", count, [&](int i) { return design.conditions[rows[i].sample->condition]; });
    table.addEach("within", count, [&](int i) { return rows[i].total - rows[i].between; });
    table.addEach("between", count, [&](int i) { return rows[i].between; });
    return table;
  }
}
