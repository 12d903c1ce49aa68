#include <simulator/InventedPathways.h>
#include <simulator/Simulator.h>

#include <diffquant/base/Text.h>
#include <diffquant/stats/Random.h>

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace DiffQuant::Testing
{
  namespace
  {
    constexpr double typical_abundance = 23; // log2 intensity
    constexpr double contaminant_excess = 2;
    constexpr double infinite_change = std::numeric_limits<double>::infinity();

    struct Peptide
    {
      Feature feature;
      double response = 0;
    };

    /// A subject, or a pool if the condition is -1.
    struct Material
    {
      int condition = 0;
      std::string subject;
      std::vector<double> amounts; ///< Linear, per protein.
    };

    std::string sequenceOf(int number)
    {
      constexpr std::string_view residues = "ADEFGHLNQSTVWY";
      std::string sequence;
      for (int rest = number, i = 0; i < 8; ++i, rest /= length(residues)) sequence += residues[(rest + 5 * i) % length(residues)];
      return sequence + 'K';
    }

    class Simulator
    {
    public:
      explicit Simulator(const SimulationOptions& options) : options_(options), random_(options.seed)
      {
        study_.measurements.source = study_.measurements.format = study_.table.source = "simulation";
        study_.measurements.kind.labels = options.plexes > 0 ? LabelKind::Isobaric : LabelKind::None;
        study_.changes = Matrix(options.proteins, options.conditions, 0);
        for (int c = 0; c < options.conditions; ++c) study_.conditions.push_back(nameOf_(c));
        for (int p = 0; p < options.proteins; ++p) addProtein_(p);
        for (int p = 0; p < options.proteins; ++p) addPeptides_(p);
        if (options.plexes == 0) measureLabelFree_();
        for (int plex = 0; plex < options.plexes; ++plex) measurePlex_(plex);
      }

      Simulation take() { return std::move(study_); }

    private:
      void addProtein_(int p)
      {
        abundances_.push_back(random_.normal(typical_abundance + (isContaminant_(p) ? contaminant_excess : 0), 1.5));
        scatter_.push_back(std::exp(random_.normal(0, 0.25)));
        for (int c = 1; c < options_.conditions; ++c) study_.changes(p, c) = drawChange_(p);

        Catalog& catalog = study_.measurements.catalog;
        const std::string accession = options_.readable ? fmt::format("SIM{:04}", p + 1) : fmt::format("P{:05}", p + 1);
        catalog.addAccession(fmt::format("{}{}", isContaminant_(p) ? contaminant_prefix : "", accession));
        catalog.annotations[p] = annotate_(p);
      }

      [[nodiscard]] bool isContaminant_(int p) const { return p >= options_.proteins - options_.contaminants; }

      double drawChange_(int p)
      {
        const int changed = static_cast<int>(std::ceil(options_.changed * options_.proteins - 0.5));
        if (p < changed) return random_.uniform() < 0.5 ? options_.change : -options_.change;
        if (p < changed + options_.on_off) return p % 2 == 0 ? infinite_change : -infinite_change;
        return 0;
      }

      /// A readable protein also joins its pathway.
      ProteinAnnotation annotate_(int p)
      {
        if (!options_.readable) return {fmt::format("SIM{}", p + 1), fmt::format("Simulated protein {0} GN=SIM{0}", p + 1)};
        if (isContaminant_(p)) return {"", "Contaminant (simulated)"};
        const int position = pathwayOf(p, options_.conditions > 1 ? study_.changes(p, 1) : 0);
        const InventedPathway& pathway = inventedPathways()[position];
        std::vector<std::string>& genes = study_.pathways[position];
        genes.push_back(fmt::format("{}{}", pathway.stem, genes.size() + 1));
        return {genes.back(), fmt::format("{} protein {} (simulated)", pathway.name, genes.size())};
      }

      /// The log2 abundance in a condition, less the protein's usual one.
      [[nodiscard]] double shiftOf_(int p, int condition) const
      {
        const bool lacks_from_first = options_.conditions > 1 && study_.changes(p, 1) == infinite_change;
        if (lacks_from_first) return condition == 0 ? -infinite_change : 0;
        return study_.changes(p, condition);
      }

      void addPeptides_(int p)
      {
        Catalog& catalog = study_.measurements.catalog;
        do
        {
          const int other = random_.uniform() < options_.shared ? random_.below(options_.proteins) : p;
          const std::vector<int> parents = other == p ? std::vector{p} : std::vector{std::min(p, other), std::max(p, other)};
          peptides_.push_back(
              {{catalog.peptides.intern(sequenceOf(length(peptides_))), 2, catalog.addParents(catalog.joinAccessions(parents))},
               random_.normal(0, 1.2)});
        } while (random_.uniform() > 1 / options_.peptides);
      }

      std::vector<double> drawEffects_(double sd)
      {
        std::vector<double> effects(options_.proteins);
        for (double& effect : effects) effect = random_.normal(0, sd);
        return effects;
      }

      Material drawMaterial_(int condition, int number, const std::vector<double>& batch)
      {
        Material material{
            condition, condition < 0 ? "Norm" : fmt::format("{}{}{}", nameOf_(condition), options_.readable ? "_" : "", number), {}};
        for (int p = 0; p < options_.proteins; ++p)
        {
          const double own = condition < 0 ? 0 : shiftOf_(p, condition) + random_.normal(0, options_.biological_sd * scatter_[p]);
          material.amounts.push_back(std::exp2(abundances_[p] + batch[p] + own));
        }
        return material;
      }

      [[nodiscard]] std::string nameOf_(int condition) const
      {
        if (options_.readable && condition == 0) return "control";
        if (options_.readable && condition == 1) return "treated";
        return condition < 0    ? "Norm"
               : condition < 26 ? std::string(1, static_cast<char>('A' + condition))
                                : fmt::format("C{}_", condition);
      }

      /// Five significant digits, like the tables of real programs.
      std::vector<double> measure_(const Material& material, const std::vector<Peptide>& peptides)
      {
        const double loading = random_.normal(0, options_.loading_sd);
        std::vector<double> values;
        values.reserve(peptides.size());
        for (const Peptide& peptide : peptides)
        {
          const std::vector<int>& parents = study_.measurements.catalog.parents[peptide.feature.parents];
          double amount = 0;
          for (const int p : parents) amount += material.amounts[p];
          const double abundance = std::log2(amount) + peptide.response;
          const double value = std::exp2(random_.normal(abundance + loading, options_.noise_sd * scatter_[parents.front()] *
                                                                                 std::exp2((typical_abundance - abundance) / 8)));
          const double unit = std::pow(10.0, std::max(0.0, std::floor(std::log10(value)) - 4));
          const bool lost = random_.uniform() < 2 * options_.missing_share / (1 + std::exp(abundance - typical_abundance));
          const bool undetected = amount == 0 || (options_.detection_limit > 0 && std::log2(value) < options_.detection_limit);
          values.push_back(lost || undetected ? missing : std::max(1.0, std::round(value / unit) * unit));
        }
        return values;
      }

      InputBlock& addBlock_(const std::vector<Peptide>& peptides)
      {
        InputBlock& block = study_.measurements.blocks.emplace_back();
        for (const Peptide& peptide : peptides) block.features.push_back(peptide.feature);
        return block;
      }

      void measureLabelFree_()
      {
        study_.table.columns = {"sample", "condition", "subject", "batch"};
        InputBlock& block = addBlock_(peptides_);
        std::vector<std::vector<double>> batches(options_.batches);
        for (std::vector<double>& batch : batches) batch = drawEffects_(options_.batches > 1 ? options_.batch_sd : 0);
        for (int c = 0; c < options_.conditions; ++c)
          for (int r = 0; r < options_.replicates; ++r)
          {
            const Material material = drawMaterial_(c, r + 1, batches[r % options_.batches]);
            for (int injection = 1; injection <= options_.injections; ++injection)
            {
              const std::string name = options_.injections > 1 ? fmt::format("{}_{}", material.subject, injection) : material.subject;
              block.columns.push_back({name, {}, "", 0, measure_(material, peptides_)});
              study_.table.rows.push_back({name, nameOf_(c), material.subject, fmt::format("batch{}", r % options_.batches + 1)});
            }
          }
        if (options_.run_order) addRunOrder_();
        if (options_.readable && options_.injections == 1) dropSubjects_();
      }

      void addRunOrder_()
      {
        std::vector<std::vector<std::string>>& rows = study_.table.rows;
        std::vector<std::pair<std::string, double>> turns; // the batch, then a lot
        turns.reserve(rows.size());
        for (const std::vector<std::string>& row : rows) turns.emplace_back(row.back(), random_.uniform());
        study_.table.columns.emplace_back("run_order");
        for (int r = 0; r < length(rows); ++r)
          rows[r].push_back(std::to_string(std::ranges::count_if(turns, [&](const auto& turn) { return turn <= turns[r]; })));
      }

      void dropSubjects_()
      {
        const int column = findName(study_.table.columns, "subject");
        study_.table.columns.erase(study_.table.columns.begin() + column);
        for (std::vector<std::string>& row : study_.table.rows) row.erase(row.begin() + column);
      }

      /// A run sees four in five peptides, each at an intensity of its own.
      void measurePlex_(int plex)
      {
        study_.table.columns = {"sample", "condition", "subject", "run", "channel", "plex", "technical_replicate"};
        const std::vector<double> effects = drawEffects_(options_.batch_sd);
        std::vector<Material> materials(options_.references, drawMaterial_(-1, 0, effects));
        for (int r = 0; r < options_.replicates; ++r)
          for (int c = 0; c < options_.conditions; ++c) materials.push_back(drawMaterial_(c, plex * options_.replicates + r + 1, effects));
        for (int injection = 1; injection <= options_.injections; ++injection)
        {
          std::vector<Peptide> spectra;
          for (const Peptide& peptide : peptides_)
            if (random_.uniform() < 0.8) spectra.push_back({peptide.feature, random_.normal(peptide.response, 0.5)});
          InputBlock& block = addBlock_(spectra);
          const std::string run = fmt::format("plex{}_run{}", plex + 1, injection);
          for (int channel = 1; channel <= length(materials); ++channel)
          {
            const Material& material = materials[channel - 1];
            block.columns.push_back({run, {}, std::to_string(channel), channel, measure_(material, spectra)});
            study_.table.rows.push_back({fmt::format("{}_{}", run, channel), nameOf_(material.condition), material.subject, run,
                                         std::to_string(channel), fmt::format("plex{}", plex + 1), std::to_string(injection)});
          }
        }
      }

      SimulationOptions options_;
      Random random_;
      Simulation study_;
      std::vector<double> abundances_;
      std::vector<double> scatter_;
      std::vector<Peptide> peptides_;
    };
  }

  Simulation simulate(const SimulationOptions& options)
  {
    return Simulator(options).take();
  }
}
