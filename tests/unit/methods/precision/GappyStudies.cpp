#include "GappyStudies.h"

#include <support/Studies.h>

#include <diffquant/stats/Random.h>

namespace DiffQuant::Testing
{
  namespace
  {
    constexpr int protein_count = 200;
    constexpr double typical_abundance = 20; // log2, as are all numbers here but chances
    constexpr double limit = 18;

    std::vector<int> conditionsOf(const GappyPlan& plan)
    {
      std::vector<int> conditions;
      for (int c = 0; c < length(plan.sizes); ++c) conditions.insert(conditions.end(), plan.sizes[c], c);
      return conditions;
    }

    /// By sample; missing where the protein has dropped out.
    std::vector<double> drawAbundances(const GappyPlan& plan, Random& random)
    {
      const std::vector<int> conditions = conditionsOf(plan);
      const double mean = random.normal(typical_abundance, 1.5);
      const double change = random.uniform() < 0.25 ? random.normal(0, 3) : 0;
      const double of_batch = random.normal(0, plan.in_batches ? 0.4 : 0);
      const double sd = 0.25 * std::exp(random.normal(0, 0.4));
      const double dropout = random.uniform() < 0.1 ? 0.3 : 0;
      const double dropout_in_b = random.uniform() < 0.06 ? 0.8 : dropout;
      std::vector<double> abundances;
      for (int s = 0; s < length(conditions); ++s)
      {
        const bool in_b = conditions[s] == 1;
        const double own_sd = sd * (s + 1 == length(conditions) ? plan.last_sample : 1);
        const double abundance = random.normal(mean + (in_b ? change : 0) + of_batch * (s % 2), own_sd);
        abundances.push_back(random.uniform() < (in_b ? dropout_in_b : dropout) ? missing : abundance);
      }
      return abundances;
    }

    std::string drawIon(const GappyPlan& plan, std::span<const double> abundances, Random& random)
    {
      const std::vector<int> conditions = conditionsOf(plan);
      const double effect = random.normal(0, 1);
      const double own_change = random.uniform() < 0.1 ? random.normal(0, 0.7) : 0;
      const double scatter = std::exp(random.normal(0, 0.3));
      std::string cells;
      for (int s = 0; s < length(abundances); ++s)
      {
        const bool in_b = conditions[s] == 1;
        const double expected = abundances[s] + effect + (in_b ? own_change : 0);
        const double sd = random.uniform() < 0.01 ? 1.5 : 0.2 * scatter * std::exp2((typical_abundance - expected) / 5);
        const double value = random.normal(expected, sd);
        const bool above = value > random.normal(limit + (in_b ? plan.shallower : 0), 0.3);
        const bool identified = random.uniform() < 1 / (1 + std::exp(-2.5 - 0.5 * (value - typical_abundance)));
        cells += above && identified ? fmt::format(",{:.8g}", std::exp2(value)) : ",";
      }
      return cells;
    }
  }

  std::vector<GappyPlan> gappyPlans()
  {
    return {{.name = "FourAgainstFour", .seed = 1, .sizes = {4, 4}},
            {.name = "UnevenDepthAndThirdCondition", .seed = 2, .sizes = {3, 5, 4}, .shallower = 1},
            {.name = "CohortWithNoisySample", .seed = 3, .sizes = {14, 10}, .last_sample = 3},
            {.name = "CohortInBatches", .seed = 4, .sizes = {9, 11}, .shallower = 0.5, .in_batches = true}};
  }

  Study drawGappyStudy(const GappyPlan& plan)
  {
    Random random(plan.seed);
    std::string design = "sample,condition,batch\n";
    std::string table = "peptide,proteins";
    int sample = 0;
    for (const int condition : conditionsOf(plan))
    {
      design += fmt::format("s{:02},{:c},b{}\n", sample, 'A' + condition, sample % 2);
      table += fmt::format(",s{:02}", sample++);
    }
    for (int p = 0; p < protein_count; ++p)
    {
      const std::vector<double> abundances = drawAbundances(plan, random);
      for (int ion = random.below(6); ion >= 0; --ion)
        table += fmt::format("\nk{0}x{1},P{0}{2}", p, ion, drawIon(plan, abundances, random));
    }
    DesignOptions options;
    if (plan.in_batches) options.blocks = {"batch"};
    DesignedInput input = loadInput(temporaryFile("peptides.csv", table + '\n'), temporaryFile("design.csv", design), options);
    RunLog log;
    return prepareStudy(std::move(input.measurements), input.design, {}, log);
  }
}
