#include <diffquant/methods/precision/ProteinFit.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/NormalNodes.h>

namespace DiffQuant::Precision
{
  ProteinFit::ProteinFit(const AbundanceData& data, int protein, WeightedAbundances abundances)
      : data_(data), protein_(protein), abundances_(std::move(abundances)), model_(data.x, abundances_.weights),
        fit_(model_.fit(abundances_.values)), values_in_(data.model.conditions.size())
  {
    for (int s = 0; s < data.x.rows(); ++s) values_in_[data.model.samples[s].condition] += abundances_.weights[s] > 0 ? 1 : 0;
    if (const double df = model_.residualDf(); df > 0) residual_ = {fit_.residual_squares / df, df};
  }

  std::optional<ProteinFit::Estimate> ProteinFit::estimate(std::span<const double> combination) const
  {
    std::optional<std::vector<double>> basis = model_.weigh(combination);
    if (!basis) return std::nullopt;
    return Estimate{dot(*basis, fit_.effects), dot(*basis, *basis), std::move(*basis)};
  }

  void ProteinFit::censor(const Variance& prior, const DropoutPrior& dropout)
  {
    constexpr int steps = 40; // nearly all proteins take two or three
    findGaps_();
    const bool pulls = std::ranges::any_of(gaps_, &Gap::fitted) && posteriorVariance(residual_, prior) > 0;
    if (!pulls) weighRates_(dropout);
    for (int step = 0; step < steps && pulls; ++step)
    {
      const double variance = posteriorVariance(residual_, prior);
      const std::vector<double> before = fit_.fitted;
      step_(variance, dropout);
      const auto has_moved = [&](const Gap& gap) {
        return gap.fitted && std::pow(fit_.fitted[gap.row] - before[gap.row], 2) > 1e-3 * variance;
      };
      if (std::ranges::none_of(gaps_, has_moved)) break;
    }
  }

  bool ProteinFit::hasUnexplainedGaps() const
  {
    const auto count = std::ranges::count_if(gaps_, [](const Gap& gap) { return gap.fitted && gap.low < 0.05; });
    return count >= 3 && 3 * count >= data_.x.rows();
  }

  void ProteinFit::findGaps_()
  {
    const Quantities& quantities = data_.quantities;
    for (Absence& absence : data_.abundances.absences(protein_, quantities.abundances.row(protein_), quantities.normalization.offsets))
    {
      const auto row = static_cast<int>(std::ranges::lower_bound(data_.samples, absence.sample) - data_.samples.begin());
      gaps_.push_back({row, std::move(absence), !isMissing(model_.varianceOfFitted(row))});
    }
  }

  ProteinFit::Low ProteinFit::low_(Gap& gap, double variance) const
  {
    // A quarter of the shared variance is given to each ion, so that a sharp limit cannot fall between the nodes.
    const double shared = sharedVariance(variance);
    const double wanted_sd = std::sqrt(0.75 * shared);
    const double abundance = fit_.fitted[gap.row];
    if (!(std::abs(abundance - gap.centre) < 0.5 * gap.sd && std::abs(wanted_sd - gap.sd) < 0.1 * gap.sd))
    {
      gap.centre = abundance;
      gap.sd = wanted_sd;
      gap.chances = data_.abundances.chancesAround(gap.absence, abundance, gap.sd, 0.25 * shared);
    }

    const double shift = (abundance - gap.centre) / gap.sd;
    const AtNodes tilts = exponentialsAtNodes(shift);
    Low low;
    double total = 0;
    for (int n = 0; n < length(normal_nodes); ++n)
    {
      const double weight = normal_nodes[n].weight * tilts[n];
      const double part = weight * gap.chances[n];
      const double z = normal_nodes[n].z - shift;
      low = {low.chance + part, low.slope + part * z, low.curvature + part * (z * z - 1)};
      total += weight;
    }
    return {low.chance / total, low.slope / (total * gap.sd), low.curvature / (total * gap.sd * gap.sd)};
  }

  void ProteinFit::weighRates_(const DropoutPrior& dropout)
  {
    std::vector<int> sizes = values_in_;
    std::vector<double> low;
    for (const Gap& gap : gaps_)
    {
      if (values_in_[conditionOf_(gap)] == 0) continue;
      ++sizes[conditionOf_(gap)];
      low.push_back(std::max(1e-12, gap.low + dropout.excess[conditionOf_(gap)] * (1 - gap.low)));
    }
    std::erase(sizes, 0);
    rate_likelihood_ = Precision::rateLikelihood(sizes, low);
    for (double& each : rate_likelihood_) each = std::pow(each, 1 / data_.samples_per_subject); // they drop out together
  }

  void ProteinFit::step_(double variance, const DropoutPrior& dropout)
  {
    std::vector<Low> lows(gaps_.size());
    for (int g = 0; g < length(gaps_); ++g)
      if (gaps_[g].fitted) gaps_[g].low = (lows[g] = low_(gaps_[g], variance)).chance;
    weighRates_(dropout);
    const double rate = meanRate(posteriorRates(dropout.rates, rate_likelihood_));

    // Each absence becomes a working value and weight with its score and information. The scores count as residuals, as they do in
    // the likelihood equation of the variance; so absences that the model explains badly widen the errors.
    std::vector<double> values = abundances_.values;
    std::vector<double> weights = abundances_.weights;
    double squares = 0;
    double information = 0;
    for (int g = 0; g < length(gaps_); ++g)
    {
      if (!gaps_[g].fitted) continue;
      const double stays = (1 - rate) * (1 - dropout.excess[conditionOf_(gaps_[g])]);
      const double chance = 1 - stays + stays * lows[g].chance;
      const double score = stays * lows[g].slope / chance;
      const double own = std::max({score * score - stays * lows[g].curvature / chance, score * score / 4, 1e-6 / variance});
      values[gaps_[g].row] = fit_.fitted[gaps_[g].row] + score / own;
      information += weights[gaps_[g].row] = own * variance;
      squares += std::pow(score * variance, 2);
    }
    model_ = LeastSquares(data_.x, std::move(weights));
    fit_ = model_.fit(values);
    if (residual_.df > 0) residual_.value = (squaresOfValues_() + squares) / (residual_.df + information);
  }

  double ProteinFit::squaresOfValues_() const
  {
    // Where a protein comes and goes, its abundances of most weight often lie furthest out. The squared scores show that.
    double squares = 0;
    double squared_scores = 0;
    for (int s = 0; s < data_.x.rows(); ++s)
    {
      const double weight = abundances_.weights[s];
      if (weight == 0) continue;
      const double square = weight * std::pow(abundances_.values[s] - fit_.fitted[s], 2);
      squares += square;
      squared_scores += weight * square;
    }
    return std::max(squares, squared_scores);
  }
}
