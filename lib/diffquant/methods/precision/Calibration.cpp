#include <diffquant/methods/precision/Calibration.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>
#include <diffquant/stats/PriorFit.h>

#include <map>
#include <numbers>
#include <optional>

namespace DiffQuant::Precision
{
  namespace
  {
    constexpr int rounds = 3;
    constexpr std::int64_t features_per_run = 12'000; ///< More would hardly change a curve.
    constexpr std::int64_t most_cells = 450'000;      ///< In all runs, as long as each keeps an eighth of those features.
    constexpr int least_residuals = 30;

    /// The features in each run of an even selection of the proteins.
    std::vector<std::span<const FeatureRef>> selectTables(const IonReader& reader, const FeatureIndex& proteins)
    {
      std::int64_t cells = 1;
      for (const std::vector<FeatureRef>& features : proteins)
        for (const FeatureRef feature : features) cells += length(reader.ofRun(reader.columns(), feature.run));
      const std::int64_t full = features_per_run * length(reader.columns());
      const std::int64_t wanted = std::clamp(most_cells, full / 8, full);
      std::vector<std::span<const FeatureRef>> tables;
      for (const int p : evenSelection(indices(length(proteins)), 1 + length(proteins) * wanted / cells))
        for (const std::span<const FeatureRef> features : splitByRun(proteins[p])) tables.push_back(features);
      return tables;
    }

    /// What one round of fits leaves.
    struct Evidence
    {
      std::vector<NoiseCurve::Residual> residuals;
      std::vector<Variance> scatters;
      RunningMean effect_variance;
      double squares = 0; ///< Weighted.
      double df = 0;

      void add(const IonTable& table, const IonModel& model, int first_column)
      {
        const int ions = table.values().rows();
        for (int i = 0; i < ions && ions > 1; ++i)
        {
          for (int s = 0; s < table.values().columns(); ++s)
          {
            if (table.residualDf(i, s) <= 0.1) continue;
            const double residual = table.values()(i, s) - table.expected(i, s);
            residuals.push_back({table.expected(i, s),
                                 std::abs(residual) / std::sqrt(table.residualDf(i, s) * model.factors[first_column + s]),
                                 first_column + s});
            squares += table.weight(i, s) * residual * residual;
            df += table.residualDf(i, s);
          }
          const Variance own = table.ownScatter(i);
          scatters.push_back(own.df > 0.4 && own.value > 1e-9 ? own : Variance());
          const double unshrunk = table.ions()[i].effect * (1 + 1 / (model.effect_variance * table.ionWeight(i)));
          effect_variance.add(unshrunk * unshrunk * ions / (ions - 1) - 1 / table.ionWeight(i));
        }
      }
    };

    class Calibrator
    {
    public:
      Calibrator(const IonReader& reader, const FeatureIndex& proteins, const Design& design, const Ingredients& ingredients,
                 bool intensities)
          : reader_(reader), ingredients_(ingredients), tables_(selectTables(reader, proteins))
      {
        for (const IonReader::Column& column : reader.columns()) conditions_.push_back(design.samples[column.sample].condition);
        result_.intensities = intensities;
        result_.model.robust = ingredients.robustness;
        result_.model.factors.assign(conditions_.size(), 1);
        survey_();
      }

      void takeTurn(bool last)
      {
        constexpr int batch = 512; // fitted in parallel, and added up in order
        Evidence evidence;
        tallies_.assign(ingredients_.gaps ? reader_.columns().size() : 0, DetectionTally(result_.lowest));
        for (int first = 0; first < length(tables_); first += batch)
        {
          std::vector<std::optional<IonTable>> fits(std::min(batch, length(tables_) - first));
          parallelFor(length(fits), [&](int t) {
            const std::span<const FeatureRef> features = tables_[first + t];
            IonTable& table = fits[t].emplace(reader_.read(features), result_.model, reader_.firstColumn(features.front().run));
            table.fitValues();
            table.addGaps();
          });
          for (int t = 0; t < length(fits); ++t)
          {
            evidence.add(*fits[t], result_.model, reader_.firstColumn(tables_[first + t].front().run));
            if (ingredients_.gaps) tally_(*fits[t], tables_[first + t].front().run);
          }
        }
        learnNoise_(std::move(evidence), last);
        if (ingredients_.gaps) result_.model.curves = fitDetectionCurves(tallies_, result_.lowest, centre_);
      }

      Calibration finish() { return std::move(result_); }

    private:
      /// The values of each condition in the only row of a table.
      [[nodiscard]] std::map<int, std::vector<double>> replicates_(const Matrix& values, int run) const
      {
        std::map<int, std::vector<double>> by_condition;
        for (int s = 0; s < values.columns(); ++s)
          if (!isMissing(values(0, s))) by_condition[reader_.ofRun(conditions_, run)[s]].push_back(values(0, s));
        return by_condition;
      }

      void survey_()
      {
        std::vector<double> all;
        std::vector<double> variances;
        for (const std::span<const FeatureRef> features : tables_)
        {
          const Matrix values = reader_.read(features);
          for (const double value : values.values())
            if (!isMissing(value)) all.push_back(value);
          if (values.rows() != 1) continue;
          for (const auto& [condition, own] : replicates_(values, features.front().run)) variances.push_back(variance(own));
        }
        if (all.empty()) all.push_back(0);
        const auto quantile = [&](double share) {
          const auto place = all.begin() + static_cast<std::ptrdiff_t>(share * (length(all) - 1));
          std::ranges::nth_element(all, place);
          return *place;
        };
        centre_ = quantile(0.5);
        result_.lowest = quantile(0.002);
        result_.highest = quantile(0.998);
        if (countPresent(variances) > 0) replicate_variance_ = mean(variances);
      }

      void tally_(const IonTable& table, int run)
      {
        const Matrix& values = table.values();
        if (values.rows() == 1) return tallyAlone_(values, run);
        for (int i = 0; i < values.rows(); ++i)
          for (int s = 0; s < values.columns(); ++s)
          {
            if (!table.isPredicted(i, s)) continue;
            DetectionTally& tally = tallies_[reader_.firstColumn(run) + s];
            const double expected = table.expected(i, s);
            const double of_fit = 1 / table.ionWeight(i) + 1 / table.sampleWeight(s);
            if (isMissing(values(i, s))) tally.addGap(expected, table.noise(i, s) + of_fit);
            else tally.addValue(values(i, s));
          }
      }

      /// No other ion tells the abundance of a sample, so its replicates do.
      void tallyAlone_(const Matrix& values, int run)
      {
        const std::map<int, std::vector<double>> by_condition = replicates_(values, run);
        std::map<int, double> means;
        for (const auto& [condition, own] : by_condition) means[condition] = mean(own);
        for (int s = 0; s < values.columns(); ++s)
        {
          const auto own = by_condition.find(reader_.ofRun(conditions_, run)[s]);
          if (own == by_condition.end()) continue;
          DetectionTally& tally = tallies_[reader_.firstColumn(run) + s];
          if (isMissing(values(0, s))) tally.addGap(means[own->first], replicate_variance_ * (1 + 1.0 / length(own->second)));
          else if (own->second.size() > 1) tally.addValue(values(0, s));
        }
      }

      void learnNoise_(Evidence evidence, bool last)
      {
        constexpr int groups = 12;
        IonModel& model = result_.model;
        const bool had_curve = result_.knows_noise; // Ion::scatter is relative to the curve that the fits had
        model.effect_variance = std::fmax(1e-4, evidence.effect_variance.value());
        if (length(evidence.residuals) < least_residuals) return;
        if (!last) model.noise = NoiseCurve(evidence.residuals, result_.intensities && ingredients_.ion_weights ? groups : 1);
        if (!last && ingredients_.sample_weights) learnFactors_(evidence.residuals);
        result_.knows_noise = true;
        model.dispersion = evidence.squares / evidence.df;
        const Variance prior = fitConstantPrior(evidence.scatters);
        if (had_curve && !last && ingredients_.ion_weights && prior.df > 0) model.scatter = prior;
      }

      void learnFactors_(std::span<const NoiseCurve::Residual> residuals)
      {
        constexpr double prior_residuals = 50; // a sample with few stays near the usual
        std::vector<double>& factors = result_.model.factors;
        std::vector<RunningMean> sizes(factors.size());
        for (const NoiseCurve::Residual& residual : residuals)
          sizes[residual.column].add(residual.size / std::sqrt(result_.model.noise(residual.intensity) * 2 / std::numbers::pi));
        for (int c = 0; c < length(factors); ++c)
          factors[c] *= std::pow((sizes[c].sum + prior_residuals) / (sizes[c].count + prior_residuals), 2);
      }

      const IonReader& reader_;
      const Ingredients& ingredients_;
      std::vector<std::span<const FeatureRef>> tables_;
      std::vector<int> conditions_;         ///< Of each column.
      std::vector<DetectionTally> tallies_; ///< Likewise.
      double centre_ = 0;
      double replicate_variance_ = 0.1; ///< Of the proteins with one feature.
      Calibration result_;
    };
  }

  Calibration calibrate(const IonReader& reader, const FeatureIndex& proteins, const Design& design, const Ingredients& ingredients,
                        bool intensities, const RunLog& log)
  {
    Calibrator calibrator(reader, proteins, design, ingredients, intensities);
    for (int round = 1; round <= rounds; ++round)
    {
      calibrator.takeTurn(round == rounds);
      log.progress("Fitting the curves of noise and detection", static_cast<double>(round) / rounds);
    }
    return calibrator.finish();
  }
}
