#include <diffquant/methods/empire/Diagnostics.h>

namespace DiffQuant::Empire
{
  Table tabulateErrors(const PairTest& test, const std::string& contrast)
  {
    const Windows& laid = test.scores.windows;
    const std::vector<WindowNoise>& noise = test.scores.noise;
    const int count = length(noise);
    Table table;
    table.add("contrast", std::vector<std::string>(count, contrast));
    table.addEach("window", count, [](int w) { return w + 1; });
    table.addEach("log2_intensity", count, [&](int w) {
      const PerSide<double>& levels = laid.levels[laid.ranking[(laid.windows[w].first + laid.windows[w].end) / 2]];
      return std::min(levels[A], levels[B]);
    });
    table.addEach("peptides", count, [&](int w) { return length(laid.windows[w].members); });
    table.addEach("sigma", count, [&](int w) { return noise[w].scale; });
    for (int i = 0; i < length(error_probabilities); ++i)
      table.addEach(fmt::format("q{:g}", 100 * error_probabilities[i]), count, [&](int w) { return noise[w].quantiles[i]; });
    return table;
  }

  Table tabulateShifts(const PairTest& test, const Design& design, const std::string& contrast)
  {
    struct Row
    {
      const RunMatrix* matrix;
      const Sample* sample;
      double total;
      double between;
    };
    std::vector<Row> rows;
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
