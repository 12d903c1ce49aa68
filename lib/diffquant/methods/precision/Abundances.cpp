#include <diffquant/methods/precision/Abundances.h>
#include <diffquant/quantify/LabelledAbundances.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <map>
#include <numeric>

namespace DiffQuant::Precision
{
  using Column = IonReader::Column;

  Abundances::Abundances(const IonReader& reader, const Calibration& calibration, const FeatureIndex& proteins, const Design& design,
                         RunLog& log)
      : reader_(reader), calibration_(calibration), proteins_(proteins), design_(design),
        abundances_(length(proteins), length(reader.columns())), sample_variances_(length(proteins), length(design.samples)),
        ions_(proteins.size()), strays_(proteins.size())
  {
    log.forEach("Summarising proteins", length(proteins), [&](int protein) {
      std::vector<double> variances(reader.columns().size(), missing);
      for (const std::span<const FeatureRef> features : splitByRun(proteins[protein])) fit_(protein, features, variances);
      joinVariances_(protein, variances);
    });
    log.removed(std::reduce(strays_.begin(), strays_.end()), "values",
                "they are isolated ions in a sample that lacks most other ions of the protein, and are probably false matches (-without "
                "gaps keeps them)");
  }

  void Abundances::fit_(int protein, std::span<const FeatureRef> features, std::span<double> variances)
  {
    const int run = features.front().run;
    IonTable table(reader_.read(features), calibration_.model, reader_.firstColumn(run));
    if (table.ions().empty()) return;
    table.fitValues();
    const int strays = table.blankStrays();
    if (strays > 0) table.fitValues();
    strays_[protein] += strays;
    table.addGaps();
    std::ranges::copy(table.abundances(), abundances_.row(protein).begin() + reader_.firstColumn(run));
    std::ranges::copy(table.abundanceVariances(), variances.begin() + reader_.firstColumn(run));
    ions_[protein].push_back({run, features, table.ions()});
  }

  double Abundances::baseOf_(int protein, int run, Summary summary) const
  {
    if (summary != Summary::Ratio && summary != Summary::Sweep) return 0;
    RunningMean base;
    int c = reader_.firstColumn(run);
    for (const Column& column : reader_.ofRun(reader_.columns(), run))
    {
      const double abundance = abundances_(protein, c++) + column.offset;
      if (design_.samples[column.sample].isTested() == (summary == Summary::Sweep)) base.add(abundance);
    }
    return base.value();
  }

  Summarised Abundances::summarise(const Experiment& experiment, Summary summary, RunLog& log) const
  {
    Summarised result{RunAbundances(experiment, abundances_.rows()), std::vector<char>(abundances_.rows()),
                      std::vector<int>(abundances_.rows())};
    const RunOffsets none = uniformOffsets(experiment);
    parallelFor(abundances_.rows(), [&](int protein) {
      for (const RunIons& own : ions_[protein])
      {
        const double base = baseOf_(protein, own.run, summary);
        if (isMissing(base) && summary == Summary::Ratio) result.unreferenced[protein] += length(own.ions);
        result.abundances.bases(protein, own.run) = 0;
        int c = reader_.firstColumn(own.run);
        for (const Column& column : reader_.ofRun(reader_.columns(), own.run))
          result.abundances.inRun(protein, own.run)[column.place] = abundances_(protein, c++) + column.offset - base;
      }
      if (experiment.kind.labelling == Labelling::Channels && summary == Summary::MaxLfq && !ions_[protein].empty())
        alignRunsByIons(experiment, none, proteins_[protein], protein, result.abundances);
    });
    log.removed(std::reduce(result.unreferenced.begin(), result.unreferenced.end()), "features",
                "their protein has no value in a reference sample of the run");
    return result;
  }

  void Abundances::joinVariances_(int protein, std::span<const double> of_columns)
  {
    std::vector<RunningMean> of_runs(design_.samples.size());
    for (int c = 0; c < length(of_columns); ++c) of_runs[reader_.columns()[c].sample].add(of_columns[c]);
    const std::span<double> joined = sample_variances_.row(protein);
    for (int s = 0; s < length(joined); ++s) joined[s] = (calibration_.knows_noise ? 1 : 0) * of_runs[s].value() / of_runs[s].count;
  }

  double Abundances::intensity(int protein) const
  {
    return calibration_.intensities ? mean(abundances_.row(protein)) - (calibration_.lowest + calibration_.highest) / 2 : 0;
  }

  std::vector<Absence> Abundances::absences(int protein, std::span<const double> normalised, const RunOffsets& offsets) const
  {
    if (calibration_.model.curves.empty()) return {};
    if (countPresent(normalised) == length(normalised)) return {};
    std::map<int, Absence> by_sample;
    for (const RunIons& own : ions_[protein])
    {
      const std::span<const Column> columns = reader_.ofRun(reader_.columns(), own.run);
      const int first = reader_.firstColumn(own.run);
      const auto shift_of = [&](int c) { return offsets[own.run][columns[c].place] - columns[c].offset; };
      RunningMean base;
      for (int c = 0; c < length(columns); ++c) base.add(abundances_(protein, first + c) - normalised[columns[c].sample] - shift_of(c));
      for (int c = 0; c < length(columns); ++c)
      {
        const int sample = columns[c].sample;
        const double shift = base.value() + shift_of(c);
        if (!design_.samples[sample].isTested() || !isMissing(normalised[sample]) || isMissing(shift)) continue;
        by_sample.try_emplace(sample, Absence{sample}).first->second.runs.push_back({first + c, own.ions, shift});
      }
    }
    std::vector<Absence> list;
    list.reserve(by_sample.size());
    for (auto& [sample, absence] : by_sample) list.push_back(std::move(absence));
    return list;
  }

  double Abundances::chanceOf(const Absence& absence, double abundance, double blur) const
  {
    constexpr double negligible = 1e-12;
    double chance = 1;
    for (const Absence::Part& part : absence.runs)
      for (const Ion& ion : part.ions)
      {
        const double expected = abundance + part.shift + ion.effect;
        const double noise = calibration_.model.factors[part.column] * noiseOf_(ion, expected);
        chance *= 1 - calibration_.model.curves[part.column].at(expected, noise + blur, ion.propensity).seen;
        if (chance < negligible) return negligible;
      }
    return chance;
  }

  AtNodes Abundances::chancesAround(const Absence& absence, double abundance, double sd, double blur) const
  {
    constexpr double negligible = 1e-12;
    AtNodes chances;
    chances.fill(1);
    for (const Absence::Part& part : absence.runs)
    {
      // The odds of both logistic curves change from node to node by factors, which spares most of the exponentials.
      const DetectionCurve& curve = calibration_.model.curves[part.column];
      const AtNodes of_identification = exponentialsAtNodes(-curve.slope * sd);
      for (const Ion& ion : part.ions)
      {
        const double expected = abundance + part.shift + ion.effect;
        const double steepness = curve.steepnessAt(calibration_.model.factors[part.column] * noiseOf_(ion, expected) + blur);
        const double unidentified = boundedExp(-curve.logOdds(expected, ion.propensity));
        const bool clear = steepness * (expected + sd * normal_nodes.front().z - curve.limit) > 14; // of the limit at every node
        const double below = clear ? 0 : boundedExp(-steepness * (expected - curve.limit));
        const AtNodes of_limit = clear ? AtNodes() : exponentialsAtNodes(-steepness * sd);
        for (int n = 0; n < length(chances); ++n)
          chances[n] *= 1 - (1 - 1e-9) / ((1 + unidentified * of_identification[n]) * (1 + below * of_limit[n]));
        if (chances.front() < negligible) break;
      }
    }
    for (double& chance : chances) chance = std::max(chance, negligible);
    return chances;
  }

  double Abundances::noiseOf_(const Ion& ion, double intensity) const
  {
    return calibration_.knows_noise ? ion.scatter * calibration_.model.noise(intensity) : 0;
  }

  std::vector<Abundances::TypicalIon> Abundances::profile(int protein) const
  {
    const RunIons& most = *std::ranges::max_element(ions_[protein], {}, [](const RunIons& own) { return own.ions.size(); });
    const double abundance =
        mean(abundances_.row(protein).subspan(reader_.firstColumn(most.run), reader_.ofRun(columns(), most.run).size()));
    std::vector<TypicalIon> ions;
    ions.reserve(most.ions.size());
    for (const Ion& ion : most.ions) ions.push_back({abundance + ion.effect, noiseOf_(ion, abundance + ion.effect), ion.propensity});
    return ions;
  }

  void Abundances::keepFits()
  {
    constexpr std::size_t most_cells = 5'000'000; // of 32 bytes each
    std::size_t cells = 0;
    for (const std::vector<RunIons>& runs : ions_)
      for (const RunIons& own : runs) cells += own.ions.size() * reader_.ofRun(columns(), own.run).size();
    if (cells > most_cells || !calibration_.knows_noise) return;
    std::vector<Fits> kept(ions_.size());
    parallelFor(length(kept), [&](int protein) { kept[protein] = fits(protein, true); });
    kept_fits_ = std::move(kept);
  }

  Abundances::Fits Abundances::fits(int protein, bool identified) const
  {
    if (!kept_fits_.empty()) return kept_fits_[protein];
    std::vector<RunFit> list;
    for (const RunIons& own : ions_[protein])
    {
      RunFit& fit = list.emplace_back(RunFit{IonTable(reader_.read(own.features), calibration_.model, reader_.firstColumn(own.run))});
      for (const Column& column : reader_.ofRun(reader_.columns(), own.run)) fit.samples.push_back(column.sample);
      fit.references = design_.referencesAmong(fit.samples);
      if (identified) fit.ions = reader_.identify(own.features);
      const std::span<const double> abundances = abundances_.row(protein).subspan(reader_.firstColumn(own.run), fit.samples.size());
      fit.table.restore(own.ions, {abundances.begin(), abundances.end()});
    }
    return std::make_shared<const std::vector<RunFit>>(std::move(list));
  }
}
