#include <diffquant/methods/precision/IonTable.h>
#include <diffquant/stats/Descriptive.h>

namespace DiffQuant::Precision
{
  namespace
  {
    constexpr double noise_df = 4; ///< Values follow Student's t, so that a wrong peak does not carry an abundance away.
    /// Of a gap beside values of the same protein. A run identifies or misses a protein's ions largely together, so they are far from
    /// independent witnesses. At full weight they added more noise to the abundances of patients than they took away bias.
    constexpr double gap_weight = 0.25;
    // More steps change no ranking.
    constexpr int steps_on_values = 2;
    constexpr int steps_with_gaps = 2;
  }

  IonTable::IonTable(Matrix values, const IonModel& model, int first_column)
      : values_(std::move(values)), model_(model), factors_(std::span(model.factors).subspan(first_column)),
        curves_(std::span(model.curves).subspan(model.curves.empty() ? 0 : first_column)), ions_(values_.rows()),
        abundances_(values_.columns()), weights_(values_.rows(), values_.columns(), 0), scores_(weights_), residual_dfs_(weights_)
  {
    count_();
  }

  void IonTable::count_()
  {
    of_ion_.assign(values_.rows(), 0);
    of_sample_.assign(values_.columns(), 0);
    for (int i = 0; i < values_.rows(); ++i)
      for (int s = 0; s < values_.columns(); ++s)
        if (!isMissing(values_(i, s)))
        {
          ++of_ion_[i];
          ++of_sample_[s];
        }
  }

  void IonTable::fitValues()
  {
    std::vector<double> means(ions_.size());
    for (int i = 0; i < length(ions_); ++i) means[i] = mean(values_.row(i));
    const double middle = mean(means);
    std::vector<RunningMean> abundances(abundances_.size());
    for (int i = 0; i < length(ions_); ++i)
    {
      ions_[i] = {.effect = isMissing(means[i]) ? 0 : means[i] - middle, .scatter = model_.scatter.value};
      for (int s = 0; s < length(abundances_); ++s) abundances[s].add(values_(i, s) - ions_[i].effect);
    }
    for (int s = 0; s < length(abundances_); ++s) abundances_[s] = abundances[s].value();
    uses_gaps_ = false;
    weigh_(false);
    for (int step = 0; step < steps_on_values && ions_.size() > 1; ++step)
    {
      if (step > 0) weigh_(model_.robust);
      step_();
      adaptIons_();
    }
  }

  void IonTable::addGaps()
  {
    uses_gaps_ = !curves_.empty();
    for (int step = 0; step < steps_with_gaps && ions_.size() > 1; ++step)
    {
      if (step > 0) adaptIons_();
      weigh_(model_.robust);
      step_();
    }
  }

  void IonTable::restore(std::vector<Ion> ions, std::vector<double> abundances)
  {
    ions_ = std::move(ions);
    abundances_ = std::move(abundances);
    for (int s = 0; s < length(abundances_); ++s)
      for (int i = 0; i < length(ions_) && isMissing(abundances_[s]); ++i) values_(i, s) = missing;
    count_();
    uses_gaps_ = false;
    weigh_(false);
    findResidualDfs_();
    if (model_.robust) weigh_(true);
  }

  void IonTable::weigh_(bool robustly)
  {
    ion_weights_.assign(ions_.size(), 0);
    sample_weights_.assign(abundances_.size(), 0);
    for (int i = 0; i < length(ions_); ++i)
      for (int s = 0; s < length(abundances_); ++s)
      {
        double weight = 0;
        double score = 0;
        if (!isMissing(values_(i, s)))
        {
          const double variance = noise(i, s);
          const double residual = values_(i, s) - expected(i, s);
          weight =
              robustly ? (noise_df + 1) / (noise_df * variance + residual * residual / std::max(0.1, residual_dfs_(i, s))) : 1 / variance;
          score = weight * residual;
        }
        else if (of_sample_[s] > 0 && uses_gaps_)
        {
          // The weights of the values are too small by the dispersion, and so must these be.
          const DetectionCurve::Chance chance = curves_[s].at(expected(i, s), noise(i, s), ions_[i].propensity);
          score = -gap_weight * model_.dispersion * chance.log_slope * chance.seen / (1 - chance.seen);
          weight = std::max(-score * chance.log_slope * (1 - chance.seen), score * score / 4); // the second keeps a step short
        }
        weights_(i, s) = weight;
        scores_(i, s) = score;
        ion_weights_[i] += weight;
        sample_weights_[s] += weight;
      }
  }

  void IonTable::findResidualDfs_()
  {
    // The leverages of a table with gaps, approximated by the product that is exact without any.
    for (int i = 0; i < length(ions_); ++i)
    {
      const std::span<double> residual_dfs = residual_dfs_.row(i);
      double information = 1 / model_.effect_variance;
      for (int s = 0; s < length(abundances_); ++s)
      {
        residual_dfs[s] = isMissing(values_(i, s)) || !isPredicted(i, s) ? 0 : 1 - weights_(i, s) / sample_weights_[s];
        information += weights_(i, s) * residual_dfs[s];
      }
      for (int s = 0; s < length(abundances_); ++s) residual_dfs[s] *= 1 - weights_(i, s) * residual_dfs[s] / information;
    }
  }

  void IonTable::step_()
  {
    constexpr int sweeps = 3;
    std::vector<double> of_ions(ions_.size());
    std::vector<double> of_abundances(abundances_.size());
    for (int sweep = 0; sweep < sweeps; ++sweep)
    {
      RunningMean centre;
      for (int i = 0; i < length(ions_); ++i)
      {
        double sum = -ions_[i].effect / model_.effect_variance;
        for (int s = 0; s < length(abundances_); ++s) sum += scores_(i, s) - weights_(i, s) * of_abundances[s];
        of_ions[i] = sum / (ion_weights_[i] + 1 / model_.effect_variance);
        centre.add(ions_[i].effect + of_ions[i]);
      }
      std::ranges::fill(of_abundances, 0);
      for (int i = 0; i < length(ions_); ++i)
      {
        of_ions[i] -= centre.value(); // true of the solution, which the sweeps alone approach slowly
        for (int s = 0; s < length(abundances_); ++s) of_abundances[s] += scores_(i, s) - weights_(i, s) * of_ions[i];
      }
      for (int s = 0; s < length(abundances_); ++s) of_abundances[s] /= of_sample_[s] > 0 ? sample_weights_[s] : 1;
    }
    for (int i = 0; i < length(ions_); ++i) ions_[i].effect += of_ions[i];
    for (int s = 0; s < length(abundances_); ++s) abundances_[s] += of_abundances[s];
  }

  void IonTable::adaptIons_()
  {
    findResidualDfs_();
    for (int i = 0; i < length(ions_); ++i)
    {
      ions_[i].scatter = std::max(1e-3, posteriorVariance(ownScatter(i), model_.scatter));
      if (!curves_.empty() && of_ion_[i] < length(abundances_)) stepPropensity_(i);
    }
  }

  void IonTable::stepPropensity_(int ion)
  {
    constexpr double prior_variance = 2; // one ion in twenty has sixteen times the usual odds, or a sixteenth
    double& propensity = ions_[ion].propensity;
    double score = -propensity / prior_variance;
    double information = 1 / prior_variance;
    for (int s = 0; s < length(abundances_); ++s)
    {
      const bool seen = !isMissing(values_(ion, s));
      if (of_sample_[s] < (seen ? 2 : 1)) continue;
      const DetectionCurve::Chance chance = seen ? DetectionCurve::Chance{curves_[s].identified(values_(ion, s), propensity), 1}
                                                 : curves_[s].at(expected(ion, s), noise(ion, s), propensity);
      score += (1 - chance.identified) * (seen ? 1 : -chance.seen / (1 - chance.seen));
      information += chance.identified * (1 - chance.identified);
    }
    propensity += std::clamp(score / information, -1.5, 1.5);
  }

  Variance IonTable::ownScatter(int ion) const
  {
    double squares = 0;
    double df = 0;
    for (int s = 0; s < length(abundances_); ++s)
    {
      if (residual_dfs_(ion, s) == 0) continue;
      squares += std::pow(values_(ion, s) - expected(ion, s), 2) / noise(ion, s);
      df += residual_dfs_(ion, s);
    }
    return df > 0 ? Variance{ions_[ion].scatter * squares / df, df} : Variance();
  }

  bool IonTable::isPredicted(int ion, int sample) const
  {
    const int own = isMissing(values_(ion, sample)) ? 0 : 1;
    return of_ion_[ion] > own && of_sample_[sample] > own;
  }

  std::vector<double> IonTable::abundanceVariances() const
  {
    // An ion tells of an abundance only as far as the other samples fix its effect. That costs every abundance 1 / samples, which is put
    // back.
    const auto samples = static_cast<double>(std::ranges::count_if(of_sample_, [](int count) { return count > 0; }));
    const bool compared = samples > 1 && ions_.size() > 1;
    std::vector<double> variances(abundances_.size());
    for (int i = 0; i < length(ions_); ++i)
      for (int s = 0; s < length(abundances_); ++s)
      {
        const double kept = 1 - weights_(i, s) / (ion_weights_[i] + 1 / model_.effect_variance);
        variances[s] += weights_(i, s) * (compared ? kept * samples / (samples - 1) : 1);
      }
    for (double& variance : variances) variance = variance > 0 ? 1 / variance : missing;
    return variances;
  }

  int IonTable::blankStrays()
  {
    constexpr double fewest_share = 0.25;
    const double chance_of_gaps = 0.05 / length(abundances_);
    int blanked = 0;
    for (int s = 0; s < length(abundances_) && !curves_.empty(); ++s)
    {
      if (of_sample_[s] == 0 || of_sample_[s] > fewest_share * length(ions_)) continue;
      double due = of_sample_[s];
      double chance = 1;
      for (int i = 0; i < length(ions_); ++i)
      {
        if (!isMissing(values_(i, s))) continue;
        const double seen = curves_[s].at(expected(i, s), noise(i, s), ions_[i].propensity).seen;
        due += seen;
        chance *= 1 - seen;
      }
      if (of_sample_[s] > fewest_share * due || chance > chance_of_gaps) continue;
      for (int i = 0; i < length(ions_); ++i) values_(i, s) = missing;
      blanked += of_sample_[s];
    }
    if (blanked > 0) count_();
    return blanked;
  }
}
