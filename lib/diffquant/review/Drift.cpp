#include <diffquant/base/Regex.h>
#include <diffquant/base/Text.h>
#include <diffquant/design/NumericColumn.h>
#include <diffquant/review/Drift.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Distributions.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <set>

namespace DiffQuant
{
  namespace
  {
    std::vector<int> samplesWithCell(const Design& design, int column)
    {
      std::vector<int> samples = design.testedSamples();
      std::erase_if(samples,
                    [&](int s) { return column >= length(design.samples[s].cells) || lacksNumber(design.samples[s].cells[column]); });
      return samples;
    }

    std::optional<Covariate> rankDates(const Design& design, int column)
    {
      const Regex date(R"(^\d{4}-\d\d-\d\d([T ]\d\d:|$))");
      const std::vector<int> samples = samplesWithCell(design, column);
      std::set<std::string> dates;
      for (const int s : samples) dates.insert(design.samples[s].cells[column]);
      if (!std::ranges::all_of(dates, [&](const std::string& cell) { return date.isIn(cell); })) return std::nullopt;
      Covariate ranks{design.columns[column], std::vector(design.samples.size(), missing), "rank"};
      for (const int s : samples)
        ranks.value[s] = 1 + static_cast<int>(std::distance(dates.begin(), dates.find(design.samples[s].cells[column])));
      return ranks;
    }

    bool varies(const Covariate& column)
    {
      return variance(column.value) > 0;
    }

    bool ranInSequence(const Design& design, std::span<const double> order)
    {
      std::vector<std::pair<double, double>> spans;
      for (int c = 0; c < length(design.conditions); ++c)
        if (const std::vector<double> own = pick(order, design.samplesOf(c)); own.size() > 1)
          spans.emplace_back(std::ranges::min(own), std::ranges::max(own));
      std::ranges::sort(spans);
      const auto overlap = [](const auto& earlier, const auto& later) { return earlier.second >= later.first; };
      return spans.size() > 1 && std::ranges::adjacent_find(spans, overlap) == spans.end();
    }
  }

  std::optional<Covariate> readNumbersOfSamples(const Design& design, int column)
  {
    const std::vector<int> samples = samplesWithCell(design, column);
    std::vector<std::string> cells;
    cells.reserve(samples.size());
    for (const int s : samples) cells.push_back(design.samples[s].cells[column]);
    if (cells.empty()) return std::nullopt;
    const NumericColumn numbers = readNumericColumn(cells);
    if (numbers.bad_cell >= 0) return std::nullopt;
    Covariate read{design.columns[column], std::vector(design.samples.size(), missing), numbers.unit};
    for (int i = 0; i < length(samples); ++i) read.value[samples[i]] = numbers.values[i];
    return read;
  }

  std::optional<Covariate> findRunOrder(const Design& design)
  {
    const Regex header("^order$|(run|injection|acquisition|measurement)(order|date)$|(acquisition|measurement)(date)?time$");
    for (int column = 0; column < length(design.columns); ++column)
    {
      if (!header.isIn(headerKey(design.columns[column]))) continue;
      std::optional<Covariate> order = rankDates(design, column);
      if (!order) order = readNumbersOfSamples(design, column);
      if (order && varies(*order)) return order;
    }
    return std::nullopt;
  }

  Drift measureDrift(const Design& design, const SampleSpace& space, const Covariate& order)
  {
    const std::vector<int> rows = indicesWhere(length(space.samples), [&](int i) { return !isMissing(order.value[space.samples[i]]); });
    const std::vector<int> samples = pick(space.samples, rows);
    const Covariate own{order.name, pick(order.value, samples)};
    if (!varies(own)) return {};
    Design model = design.select(samples);
    const auto is_order = [&](const Covariate& used) { return used.value == own.value; };
    Drift drift{.modelled = std::erase_if(model.covariates, is_order) > 0, .in_sequence = ranInSequence(model, own.value)};
    model.covariates.push_back(own);

    const FactorModel factors = factorModelOf(model);
    Matrix proteins = space.abundances.selectRows(rows).transposed();
    std::vector<double> p(proteins.rows());
    parallelFor(proteins.rows(), [&](int i) {
      FactorFit fit(factors);
      fit.fit(proteins.row(i));
      const FactorFit::Difference slope = fit.slope(length(model.covariates) - 1);
      p[i] = twoSidedP(slope.value / std::sqrt(slope.unscaled_variance * fit.residualSquares() / fit.residualDf()), fit.residualDf());
    });
    drift.tested = countPresent(p);
    drift.drifting = static_cast<int>(std::ranges::count_if(p, [](double each) { return each < 0.01; }));
    return drift;
  }
}
