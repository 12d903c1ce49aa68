#include <diffquant/base/Error.h>
#include <diffquant/design/Confounding.h>
#include <diffquant/design/Plexes.h>
#include <diffquant/design/RandomSubjects.h>
#include <diffquant/design/Subjects.h>
#include <diffquant/stats/Factors.h>
#include <diffquant/stats/LeastSquares.h>

#include <algorithm>
#include <functional>
#include <set>

namespace DiffQuant
{
  namespace
  {
    constexpr double rounding = 1e-6;

    Design withRandomSubjects(Design design, bool random)
    {
      design.random_subjects = random;
      return design;
    }

    Design oneSamplePerVisit(const Design& design)
    {
      const std::vector<int> visits = Subjects(design).visitsOfSamples();
      std::set<int> seen;
      return design.select(
          indicesWhere(length(visits), [&](int s) { return design.samples[s].isTested() && seen.insert(visits[s]).second; }));
    }

    /// How much of the subjects' variance enters an estimate, relative to a study with one sample per subject: 0 for a contrast
    /// within subjects, and k for one that takes the mean of k samples of each. Independent samples would have 1.
    class DesignEffects
    {
    public:
      explicit DesignEffects(const Design& design)
          : visits_(oneSamplePerVisit(design)), subjects_(Subjects(visits_).ofSamples()), x_(withPlexBlock(visits_).modelMatrix()),
            model_(x_, indices(x_.rows()))
      {
        std::vector<double> unit(x_.rows());
        for (double& one : unit)
        {
          one = 1;
          effects_.push_back(model_.fit(unit).effects);
          one = 0;
        }
      }
      DesignEffects(const DesignEffects&) = delete; // the model refers to the matrix
      DesignEffects& operator=(const DesignEffects&) = delete;

      /// Of the plain means of the conditions.
      [[nodiscard]] double nominal(const Contrast& contrast) const
      {
        if (contrast.isSlope()) return asFitted(contrast);
        std::vector<int> counts(visits_.conditions.size());
        for (const Sample& sample : visits_.samples) ++counts[sample.condition];
        return of_([&](int s) { return contrast.weights[visits_.samples[s].condition] / counts[visits_.samples[s].condition]; });
      }

      /// With plexes, blocks and covariates, which can turn a comparison within subjects into one between them.
      [[nodiscard]] double asFitted(const Contrast& contrast) const
      {
        const std::optional<std::vector<double>> weights = model_.weigh(visits_.weightsOf(contrast));
        return weights ? of_([&](int s) { return dot(*weights, effects_[s]); }) : missing;
      }

    private:
      [[nodiscard]] double of_(const std::function<double(int sample)>& weight_of) const
      {
        std::vector<double> sums(subjects_.size());
        double squares = 0;
        for (int s = 0; s < length(subjects_); ++s)
        {
          const double weight = weight_of(s);
          sums[subjects_[s]] += weight;
          squares += weight * weight;
        }
        return dot(sums, sums) / squares - rounding;
      }

      Design visits_;
      std::vector<int> subjects_;
      Matrix x_;
      LeastSquares model_;
      std::vector<std::vector<double>> effects_; ///< Of each sample alone.
    };

    /// Why -subjects auto takes random subjects; empty if it does not.
    std::string findReason(const Design& random, const Contrasts& contrasts)
    {
      const Subjects subjects(random);
      if (randomFactors(random).empty() || !subjects.hasBiologicalReplicates(random.testedSamples())) return "";
      if (subjects.hasVisits()) return "a subject has several samples in one condition, which differ in a block, covariate or slope";
      if (subjects.arePaired()) return "";
      // Subjects that are called 1, 2, 3 in every condition may be different ones, and are paired only where it would do harm not to.
      const double limit = subjects.areNumberedPerCondition() ? 1 : 0;
      const DesignEffects effects(random);
      for (const Contrast& contrast : contrasts)
        if (effects.nominal(contrast) > limit || effects.asFitted(contrast) > 1)
          return fmt::format("'{}' compares different subjects, and a subject has several samples", contrast.label);
      return "";
    }

    /// Takes out a block of subjects if that alone makes the contrasts estimable, and returns the reason; else nothing.
    std::string releaseSubjectBlock(Design& design, const Contrasts& contrasts)
    {
      const std::vector<int> tested = design.testedSamples();
      const Subjects subjects(design);
      const auto holds_subjects = [&](const Factor& block) { return subjects.areCategoriesOf(block); };
      const auto block = std::ranges::find_if(design.blocks, holds_subjects);
      if (block == design.blocks.end() || isEstimable(design, contrasts)) return "";
      Design freed = withRandomSubjects(design, true);
      std::erase_if(freed.blocks, holds_subjects);
      if (randomFactors(freed).empty() || !Subjects(freed).hasBiologicalReplicates(tested) || !isEstimable(freed, contrasts)) return "";
      const auto between = std::ranges::find_if(contrasts, [&](const Contrast& contrast) { return !isEstimable(design, {contrast}); });
      std::string reason = fmt::format("'{}' compares different subjects, which -blocks {} cannot", between->label, block->name);
      design = std::move(freed);
      return reason;
    }

    /// Returns the reason, or nothing if the wish has no effect.
    std::string grantWish(const Design& design, RunLog& log)
    {
      if (randomFactors(design).empty())
      {
        log.warn("-subjects random has no effect: {}.",
                 Subjects(design).arePaired() ? "the subjects are a block already"
                                              : "no subject has several samples that differ in condition, block, covariate or slope");
        return "";
      }
      if (!Subjects(design).hasBiologicalReplicates(design.testedSamples()))
        throw Error(Fault::IncompatibleData, "-subjects random needs a condition with two subjects, to show how much subjects differ. "
                                             "Check the column 'subject'; for technical variation alone, give -subjects independent.");
      return "-subjects random asks for it, here or in the analysis that wrote the input";
    }

    /// Why the user's options call for random subjects; empty if they do not.
    std::string findDemand(Design& design, const Contrasts& contrasts, RunLog& log)
    {
      const std::string reason = releaseSubjectBlock(design, contrasts);
      return reason.empty() && design.random_subjects ? grantWish(design, log) : reason;
    }
  }

  std::vector<Factor> randomFactors(const Design& design)
  {
    if (!design.random_subjects) return {};
    const Subjects subjects(design);
    const std::vector<int> tested = design.testedSamples();
    std::vector<Factor> factors{{.name = "subject", .category = subjects.ofSamples()}};
    if (subjects.hasRepeatedMeasures(tested)) factors.push_back({.name = "subject:condition", .category = subjects.replicatesOfSamples()});
    std::erase_if(factors, [&](const Factor& factor) {
      const auto fits_it = [&](const Factor& block) { return isNested(block.category, factor.category, tested); };
      return isNested(factor.category, subjects.visitsOfSamples(), tested) || std::ranges::any_of(design.blocks, fits_it);
    });
    return factors;
  }

  void settleSubjects(Design& design, const Contrasts& contrasts, bool possible, RunLog& log)
  {
    std::string reason = findDemand(design, contrasts, log);
    if (reason.empty() && possible) reason = findReason(withRandomSubjects(design, true), contrasts);
    design.random_subjects = !reason.empty() && possible;
    if (design.random_subjects) log.info("Subjects: random, since {}.", reason);
  }

  std::string needForRandomSubjects(Design design, const Contrasts& contrasts)
  {
    RunLog unheard;
    if (std::string demand = findDemand(design, contrasts, unheard); !demand.empty()) return demand;
    if (findReason(withRandomSubjects(design, true), contrasts).empty()) return "";
    design.random_subjects = false;
    const DesignEffects effects(design);
    for (const Contrast& contrast : contrasts) // one within subjects merely loses power
      if (effects.nominal(contrast) > 1)
        return fmt::format("'{}' compares different subjects, and takes several samples of each", contrast.label);
    return "";
  }

  std::string mixedFormula(const Design& design)
  {
    std::string text = design.formula();
    for (const Factor& factor : randomFactors(design)) text += fmt::format(" + (1 | {})", factor.name);
    return text;
  }
}
