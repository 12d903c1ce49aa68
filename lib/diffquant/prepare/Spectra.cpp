#include <diffquant/base/Error.h>
#include <diffquant/base/Text.h>
#include <diffquant/model/Abilities.h>
#include <diffquant/prepare/Assemble.h>
#include <diffquant/prepare/Filters.h>
#include <diffquant/prepare/PeptideLevel.h>
#include <diffquant/prepare/RowGroups.h>
#include <diffquant/prepare/Spectra.h>
#include <diffquant/stats/Descriptive.h>
#include <diffquant/stats/Parallel.h>

#include <algorithm>
#include <atomic>
#include <map>
#include <tuple>

namespace DiffQuant
{
  namespace
  {
    /// One fraction of one run. A table can hold several runs in one block, so a spectrum is removed by blanking its cells.
    struct File
    {
      InputBlock* block;
      std::vector<int> columns; ///< One per sample of the run; -1 if the file lacks it.
    };

    using RunFiles = std::vector<File>;

    std::vector<RunFiles> findRuns(Measurements& measurements, const Design& design)
    {
      std::map<std::string, std::vector<const Sample*>> samples_of;
      for (const Sample& sample : design.samples) samples_of[sample.run].push_back(&sample);
      std::vector<RunFiles> runs;
      for (const auto& [name, samples] : samples_of)
      {
        RunFiles& run = runs.emplace_back();
        for (int s = 0; s < length(samples); ++s)
          for (const ColumnRef& source : samples[s]->sources)
          {
            InputBlock* block = &measurements.blocks[source.block];
            auto file = std::ranges::find(run, block, &File::block);
            if (file == run.end()) file = run.insert(file, {block, std::vector<int>(samples.size(), -1)});
            file->columns[s] = source.column;
          }
      }
      return runs;
    }

    /// Peptide, charge and protein group: in our own tables, two proteins may use the same label for different peptides.
    using Ion = std::tuple<int, int, int>;

    /// A row of a file, with the number, sum and maximum of its intensities.
    struct Spectrum
    {
      Ion ion;
      const File* file = nullptr;
      int row = 0;
      int count = 0;
      double sum = 0;
      double maximum = 0;

      [[nodiscard]] double& cell(int column) const { return file->block->columns[column].values[row]; }

      void blank() const
      {
        for (const int column : file->columns)
          if (column >= 0) cell(column) = missing;
      }
    };

    std::vector<Spectrum> listSpectra(std::span<const File> files)
    {
      std::vector<Spectrum> spectra;
      for (const File& file : files)
        for (int row = 0; row < length(file.block->features); ++row)
        {
          const Feature& feature = file.block->features[row];
          Spectrum spectrum{{feature.peptide, feature.charge, feature.group}, &file, row};
          for (const int column : file.columns)
          {
            if (column < 0 || isMissing(spectrum.cell(column))) continue;
            ++spectrum.count;
            spectrum.sum += spectrum.cell(column);
            spectrum.maximum = std::max(spectrum.maximum, spectrum.cell(column));
          }
          if (spectrum.count > 0) spectra.push_back(spectrum);
        }
      return spectra;
    }

    /// Keeps the candidates with the highest value, unless one of them has none.
    template <typename Criterion>
    void narrow(std::vector<Spectrum>& candidates, Criterion criterion)
    {
      double best = -infinite;
      for (const Spectrum& candidate : candidates)
      {
        const double value = std::invoke(criterion, candidate);
        if (isMissing(value)) return;
        best = std::max(best, value);
      }
      std::erase_if(candidates, [&](const Spectrum& candidate) { return std::invoke(criterion, candidate) < best; });
    }

    void averageIntoFirst(std::span<const Spectrum> tied)
    {
      std::vector<double> values;
      for (int s = 0; s < length(tied.front().file->columns); ++s)
      {
        values.clear();
        for (const Spectrum& spectrum : tied)
          if (spectrum.file->columns[s] >= 0) values.push_back(spectrum.cell(spectrum.file->columns[s]));
        if (tied.front().file->columns[s] >= 0) tied.front().cell(tied.front().file->columns[s]) = mean(values);
      }
    }

    using Ranking = std::function<void(std::vector<Spectrum>&)>;

    /// Leaves each ion one spectrum in `files`. Returns the number of those removed.
    std::int64_t keepBest(std::span<const File> files, const Ranking& narrow_down)
    {
      std::vector<Spectrum> spectra = listSpectra(files);
      std::ranges::stable_sort(spectra, {}, &Spectrum::ion);
      std::int64_t removed = 0;
      std::vector<Spectrum> candidates;
      for (auto first = spectra.begin(), last = first; first != spectra.end(); first = last)
      {
        last = std::find_if(first, spectra.end(), [&](const Spectrum& spectrum) { return spectrum.ion != first->ion; });
        if (last - first == 1) continue;
        candidates.assign(first, last);
        narrow_down(candidates);
        if (candidates.size() > 1) averageIntoFirst(candidates);
        for (const Spectrum& spectrum : std::span(first, last))
          if (spectrum.file != candidates.front().file || spectrum.row != candidates.front().row) spectrum.blank();
        removed += last - first - 1;
      }
      return removed;
    }

    class SpectrumFilter
    {
    public:
      SpectrumFilter(Measurements& measurements, const Design& design, RunLog& log)
          : measurements_(measurements), runs_(findRuns(measurements, design)), log_(log)
      {}

      void drop(const std::function<bool(const Spectrum&)>& unwanted, const std::string& reason)
      {
        apply_("spectra", reason, [&](const RunFiles& run) {
          std::vector<Spectrum> spectra = listSpectra(run);
          std::erase_if(spectra, std::not_fn(unwanted));
          for (const Spectrum& spectrum : spectra) spectrum.blank();
          return length(spectra);
        });
      }

      void chooseSpectra(SpectrumChoice choice)
      {
        const Ranking ranking = [choice](std::vector<Spectrum>& candidates) {
          narrow(candidates, &Spectrum::count);
          for (const std::vector<double>& score : candidates.front().file->block->scores)
            narrow(candidates, [&](const Spectrum& spectrum) { return score[spectrum.row]; });
          narrow(candidates, choice == SpectrumChoice::Sum ? &Spectrum::sum : &Spectrum::maximum);
        };
        apply_("spectra", "the same file has a better one of the same peptide ion (-spectrum_choice)", [&](const RunFiles& run) {
          std::int64_t removed = 0;
          for (const File& file : run) removed += keepBest({&file, 1}, ranking);
          return removed;
        });
      }

      void chooseFractions()
      {
        const Ranking ranking = [](std::vector<Spectrum>& candidates) {
          narrow(candidates, [](const Spectrum& spectrum) { return spectrum.sum / spectrum.count; });
          narrow(candidates, &Spectrum::sum);
          narrow(candidates, &Spectrum::maximum);
        };
        apply_("spectra", "the peptide ion is stronger in another fraction",
               [&](const RunFiles& run) { return run.size() > 1 ? keepBest(run, ranking) : 0; });
      }

      /// Returns the number of intensities replaced.
      std::int64_t replacePlaceholders(double replacement)
      {
        return sumOverRuns_([&](const RunFiles& run) {
          std::int64_t count = 0;
          for (const File& file : run)
            for (const int column : file.columns)
              for (double& value : column < 0 ? std::span<double>() : file.block->columns[column].values)
              {
                if (!(value <= least_reporter_intensity)) continue;
                value = replacement;
                ++count;
              }
          return count;
        });
      }

      /// Drops the ions with fewer than `least` intensities in all runs together.
      void dropRareIons(int least)
      {
        std::map<Ion, int> totals; // only of the ions that some spectrum leaves in doubt
        for (const RunFiles& run : runs_)
          for (const Spectrum& spectrum : listSpectra(run))
            if (spectrum.count < least) totals.emplace(spectrum.ion, 0);
        for (const RunFiles& run : runs_)
          for (const Spectrum& spectrum : listSpectra(run))
            if (const auto total = totals.find(spectrum.ion); total != totals.end()) total->second += spectrum.count;
        drop([&](const Spectrum& spectrum) { return spectrum.count < least && totals.at(spectrum.ion) < least; },
             fmt::format("the peptide ion has fewer than {} intensities above 1 in the whole study (-min_channels)", least));
      }

      void removeBlankRows()
      {
        parallelFor(length(measurements_.blocks), [&](int b) {
          InputBlock& block = measurements_.blocks[b];
          const std::vector<bool> measured = block.rowsWithValues();
          block.removeRows([&](int row) { return !measured[row]; });
        });
      }

    private:
      std::int64_t sumOverRuns_(const std::function<std::int64_t(const RunFiles&)>& step)
      {
        std::atomic<std::int64_t> sum = 0;
        parallelFor(length(runs_), [&](int r) { sum += step(runs_[r]); });
        return sum;
      }

      void apply_(const std::string& unit, const std::string& reason, const std::function<std::int64_t(const RunFiles&)>& step)
      {
        const std::int64_t removed = sumOverRuns_(step);
        if (removed > 0) removeBlankRows();
        log_.removed(removed, unit, reason);
      }

      Measurements& measurements_;
      std::vector<RunFiles> runs_;
      RunLog& log_;
    };

    /// Half of a table of ratios would be lost with the placeholders, and what changed would look switched off.
    void refuseRatios(const Measurements& measurements, const Design& design)
    {
      std::int64_t values = 0;
      std::int64_t small = 0;
      for (const int s : design.testedSamples())
        for (const ColumnRef& source : design.samples[s].sources)
        {
          const std::vector<double>& column = measurements.blocks[source.block].columns[source.column].values;
          values += countPresent(column);
          small += std::ranges::count_if(column, [](double value) { return value < least_reporter_intensity; });
        }
      if (small >= 20 && 10 * small > values)
        throw Error(Fault::IncompatibleData,
                    "{} of the {} values in {} are below 1, so these are ratios, and this tool needs reporter intensities. "
                    "Export those, or test the ratios with {}.",
                    small, values, measurements.source, toolsWith(&Abilities::ratios, measurements.kind));
    }

    /// Their noise would be scaled up like a sample, and shape each protein's summary.
    void settleEmptyChannels(Measurements& measurements, const Design& design, bool keep_values, RunLog& log)
    {
      std::int64_t values = 0;
      for (const Sample& sample : design.samples)
        for (const ColumnRef& source : sample.role == Sample::Role::Empty ? std::span(sample.sources) : std::span<const ColumnRef>())
        {
          std::vector<double>& column = measurements.blocks[source.block].columns[source.column].values;
          values += countPresent(column);
          if (!keep_values) std::ranges::fill(column, missing);
        }
      if (!keep_values) log.removed(values, "values", "they are in empty channels");
      else if (values > 0)
        log.warn("The noise in the empty channels takes part in the summaries, as in MSstatsTMT, and costs precision. Give -drop_empty.");
    }

    Design withoutEmptyChannels(const Design& design, RunLog& log)
    {
      std::vector<int> kept = indices(length(design.samples));
      const auto empty = std::erase_if(kept, [&](int s) { return design.samples[s].role == Sample::Role::Empty; });
      if (empty == 0) log.warn("-drop_empty has no effect: no channel has the condition 'Empty'.");
      log.removed(static_cast<std::int64_t>(empty), "channels", "they are empty (-drop_empty)");
      return design.select(kept);
    }

    void describeSpectrumFilters(const SpectrumOptions& options, Paragraph& paragraph)
    {
      if (options.drop_empty) paragraph.add("Empty channels were left out.");
      paragraph.add(fmt::format("A spectrum needed at least {} reporter intensities, and among equally good spectra of a peptide ion that "
                                "with the largest {} was used.",
                                options.min_channels, options.choice == SpectrumChoice::Sum ? "summed intensity" : "single intensity"));
    }

    /// The groups that had features before the filters on spectra, and have none now, say so in their rows.
    void markEmptiedGroups(Experiment& experiment)
    {
      std::vector<bool> has_feature(experiment.catalog.groups.size());
      for (const RunMatrix& run : experiment.runs)
        for (const Feature& feature : run.features) has_feature[feature.group] = true;
      for (std::size_t g = 0; g < has_feature.size(); ++g)
        if (Issue& issue = experiment.catalog.groups[g].issue; !has_feature[g] && issue == Issue::None) issue = Issue::TooFewValues;
    }
  }

  Study prepareSpectra(Measurements measurements, const Design& design, const PrepareOptions& prepare, const SpectrumOptions& options,
                       RunLog& log)
  {
    Study study{{}, options.drop_empty ? withoutEmptyChannels(design, log) : design};
    settleEmptyChannels(measurements, study.design, options.use_empty_values, log);
    dropUnusable(measurements, study.design, prepare, log);
    refuseRatios(measurements, study.design);

    SpectrumFilter filter(measurements, study.design, log);
    filter.drop([](const Spectrum& spectrum) { return spectrum.maximum <= least_reporter_intensity; }, "they have no intensity above 1");
    groupFeatures(measurements, prepare, log);
    filter.drop([&](const Spectrum& spectrum) { return spectrum.count < options.min_channels; },
                fmt::format("they have fewer than {} intensities (-min_channels)", options.min_channels));
    filter.chooseSpectra(options.choice);
    describeSpectrumFilters(options, measurements.preparation);
    requireFeatures(measurements, prepare.min_features, log);

    // A placeholder counts as an intensity of 0 in the choice of the fraction, and as none after it.
    const bool has_placeholders = filter.replacePlaceholders(0) > 0;
    filter.chooseFractions();
    if (has_placeholders)
    {
      log.removed(filter.replacePlaceholders(missing), "values", "they are not above 1; reporter intensities are expected, not ratios");
      filter.removeBlankRows();
      filter.dropRareIons(options.min_channels);
    }

    study.experiment = assembleExperiment(std::move(measurements), study.design, log);
    markEmptiedGroups(study.experiment);
    if (study.experiment.kind.level == RowLevel::Peptide) splitIntoPeptides(study.experiment);
    return study;
  }
}
