#include <support/RandomStudies.h>

#include <diffquant/stats/Matrix.h>
#include <diffquant/stats/Random.h>

#include <fmt/ranges.h>

#include <algorithm>
#include <array>

namespace DiffQuant::Testing
{
  namespace
  {
    constexpr int proteins = 120;
    constexpr double typical_abundance = 20; // log2 intensity

    enum class Repeats
    {
      Runs,     ///< Injections, or runs of a whole plex.
      Channels, ///< Of one plex.
      Plexes    ///< The same subjects, labelled anew.
    };

    enum class Accident
    {
      None,
      Blank,
      FailedRun,
      Placeholders
    };

    enum class Biology
    {
      Textbook,
      NoisyGroup, ///< One condition scatters more, and the groups differ in size.
      Drift,      ///< The conditions are visits, over which each subject takes a random walk.
      Tissue,     ///< The conditions after A and B are of another tissue,
      Fraction    ///< or of a fraction that has lost most proteins.
    };

    Biology drawBiology(Random& random)
    {
      using enum Biology;
      constexpr std::array choices{Textbook, Textbook, Textbook, Textbook, Textbook, NoisyGroup, NoisyGroup, Drift, Tissue, Fraction};
      return choices[random.below(length(choices))];
    }

    bool areUnlike(Biology biology)
    {
      return biology == Biology::Tissue || biology == Biology::Fraction;
    }

    int drawConditions(Biology biology, Random& random)
    {
      return (biology == Biology::Drift ? 4 : areUnlike(biology) ? 3 : 2) + random.below(2);
    }

    bool drawPaired(Biology biology, Random& random)
    {
      return biology == Biology::Drift || random.below(areUnlike(biology) ? 2 : 4) == 0;
    }

    /// Standard deviations are in log2.
    struct Plan
    {
      explicit Plan(Random& random)
          : biology(drawBiology(random)), plexes(random.below(2) * (1 + random.below(4))), conditions(drawConditions(biology, random)),
            paired(drawPaired(biology, random)), confounded(plexes > 1 && !paired && random.below(5) == 0),
            references(plexes > 1 ? random.below(2) : 0), repeats(random.below(3) == 0 ? 2 + random.below(2) : 1),
            kind(static_cast<Repeats>(plexes > 0 ? random.below(3) : 0)), names_subjects(plexes > 0 || paired || random.below(2) == 0),
            fractions(names_subjects && random.below(4) == 0 ? 3 : 1), accident(static_cast<Accident>(std::max(0, random.below(16) - 12))),
            changed(0.25 * random.uniform()), change(1 + random.uniform()), one_way(random.below(2) == 0),
            biological_sd(0.1 + 0.4 * random.uniform()), noise_sd(0.1 + 0.25 * random.uniform()), loading_sd(0.6 * random.uniform()),
            gaps(0.25 * random.uniform()), spreads(conditions, 1)
      {
        const bool one_subject = plexes <= 1 && repeats > 1 && random.below(10) == 0;
        subjects.assign(conditions, one_subject ? 1 : plexes > 1 ? 1 + random.below(3) : 3 + random.below(4));
        if (biology == Biology::NoisyGroup) spreads[random.below(conditions)] = 1.5 + 1.5 * random.uniform();
        if (biology == Biology::NoisyGroup && !paired && !one_subject) enlargeOneGroup(random);
      }

      /// Mostly a quiet one, since a pooled variance is too small if the noisy group is the smaller.
      void enlargeOneGroup(Random& random)
      {
        const int group = random.below(conditions);
        subjects[spreads[group] > 1 && random.below(2) == 0 ? (group + 1) % conditions : group] *= 2 + random.below(2);
      }

      [[nodiscard]] std::set<Hazard> hazards() const
      {
        std::set<Hazard> planted;
        if (accident == Accident::Blank) planted.insert(Hazard::Blank);
        if (accident == Accident::FailedRun) planted.insert(Hazard::FailedRun);
        if (accident == Accident::Placeholders) planted.insert(Hazard::Placeholders);
        if (plexes <= 1 && subjects.front() == 1) planted.insert(Hazard::TechnicalReplicatesAlone);
        if (confounded) planted.insert(Hazard::ConfoundedPlexes);
        if (biology == Biology::NoisyGroup) planted.insert(Hazard::UnequalVariances);
        if (biology == Biology::Drift) planted.insert(Hazard::Drift);
        if (areUnlike(biology)) planted.insert(Hazard::UnlikeConditions);
        return planted;
      }

      Biology biology;
      int plexes; ///< 0 for a label-free study.
      int conditions;
      bool paired;
      bool confounded; ///< Each plex holds one condition.
      int references;
      int repeats;
      Repeats kind;
      bool names_subjects; ///< Else the design only numbers the technical replicates.
      int fractions;
      Accident accident;
      double changed;
      double change;
      bool one_way;
      double biological_sd;
      double noise_sd;
      double loading_sd;
      double gaps;
      std::vector<double> spreads; ///< Each condition's factor on the biological standard deviation.
      std::vector<int> subjects;   ///< Of each condition, in each plex.
    };

    struct Material
    {
      std::string condition;
      std::string subject;
      std::vector<double> abundances; ///< Per protein; none for a blank.
    };

    class StudyDrawer
    {
    public:
      explicit StudyDrawer(int seed) : random_(seed), plan_(random_)
      {
        for (int p = 0; p < proteins; ++p)
        {
          const double sign = plan_.one_way || random_.below(2) == 0 ? 1 : -1;
          study_.changes.push_back(p < plan_.changed * proteins ? sign * plan_.change : 0);
          spreads_.push_back(std::exp(random_.normal(0, 0.2)));
          elsewhere_.push_back(drawElsewhere_());
          const double abundance = random_.normal(typical_abundance, 1.2);
          for (int more = 1 + random_.below(5); more > 0; --more)
            peptides_.push_back({p, random_.normal(abundance, 1), random_.below(plan_.fractions)});
        }
        study_.design = plan_.plexes > 0       ? "sample,condition,subject,fraction,plex,run,channel\n"
                        : plan_.names_subjects ? "sample,condition,subject,fraction\n"
                                               : "sample,condition,technical_replicate\n";
        if (plan_.plexes == 0) measureLabelFree_();
        for (int plex = 0; plex < plan_.plexes; ++plex) measurePlex_(plex);
      }

      RandomStudy finish()
      {
        study_.peptides = "peptide,proteins" + header_ + '\n';
        for (int k = 0; k < length(peptides_); ++k)
          study_.peptides += fmt::format("k{},P{}{}\n", k, peptides_[k].protein, peptides_[k].cells);
        study_.hazards = plan_.hazards();
        study_.description =
            fmt::format("biology {}, plexes {}, subjects {}, spreads {:.1f}, paired {}, confounded {}, references {}, repeats {} of "
                        "kind {}, fractions {}, accident {}, "
                        "changed {:.2f} by {:.1f}, one way {}, biological sd {:.2f}, gaps {:.2f}",
                        static_cast<int>(plan_.biology), plan_.plexes, fmt::join(plan_.subjects, "/"), fmt::join(plan_.spreads, "/"),
                        plan_.paired, plan_.confounded, plan_.references, plan_.repeats, static_cast<int>(plan_.kind), plan_.fractions,
                        static_cast<int>(plan_.accident), plan_.changed, plan_.change, plan_.one_way, plan_.biological_sd, plan_.gaps);
        return std::move(study_);
      }

    private:
      struct Peptide
      {
        int protein;
        double abundance;
        int fraction;
        std::string cells;
      };

      std::vector<double> drawEffects_(double sd)
      {
        std::vector<double> effects;
        effects.reserve(spreads_.size());
        for (const double spread : spreads_) effects.push_back(random_.normal(0, sd * spread));
        return effects;
      }

      double drawElsewhere_()
      {
        if (plan_.biology == Biology::Tissue) return random_.normal(0, 1.5);
        if (plan_.biology == Biology::Fraction) return random_.uniform() < 0.7 ? random_.normal(-2.5, 1) : random_.normal(1, 0.7);
        return 0;
      }

      /// What a subject brings to each condition. B is the last visit, so that it has drifted furthest from A.
      std::vector<std::vector<double>> drawSubject_()
      {
        std::vector<std::vector<double>> effects(plan_.conditions, drawEffects_(plan_.paired ? 0.6 : 0));
        for (int visit = 1; visit < plan_.conditions && plan_.biology == Biology::Drift; ++visit)
        {
          const int condition = plan_.conditions - visit;
          effects[condition] = drawEffects_(1.5 * plan_.biological_sd);
          for (int p = 0; p < proteins; ++p) effects[condition][p] += effects[(condition + 1) % plan_.conditions][p];
        }
        return effects;
      }

      Material drawMaterial_(int condition, std::string subject, std::span<const double> of_subject)
      {
        std::vector<double> abundances = drawEffects_(plan_.biological_sd * plan_.spreads[condition]);
        for (int p = 0; p < proteins; ++p)
          abundances[p] += of_subject[p] + (condition == 0 ? 0 : condition == 1 ? study_.changes[p] : elsewhere_[p]);
        return {std::string(1, static_cast<char>('A' + condition)), std::move(subject), std::move(abundances)};
      }

      std::vector<Material> drawMaterials_(int plex)
      {
        std::vector<Material> materials(plan_.references, {"Norm", "pool", std::vector<double>(proteins)});
        for (int i = 0; i < std::ranges::max(plan_.subjects); ++i)
        {
          const std::vector<std::vector<double>> of_subject = drawSubject_();
          for (int place = 0; place < plan_.conditions; ++place)
          {
            const int condition = plan_.confounded ? plex % plan_.conditions : place;
            if (i >= plan_.subjects[condition]) continue;
            materials.push_back(
                drawMaterial_(condition, fmt::format("s{}x{}x{}", plex, i, plan_.paired ? 0 : place), of_subject[condition]));
          }
        }
        if (plan_.accident == Accident::Blank) materials.push_back({"blank", fmt::format("blank{}", plex), {}});
        return materials;
      }

      /// `responses` are those of each peptide in this run, and missing where the run did not see it.
      void addColumn_(const std::string& name, const Material& material, std::span<const double> responses, double loading)
      {
        const bool noise_only = material.abundances.empty() || (plan_.accident == Accident::FailedRun && ++columns_ == 2);
        header_ += ',' + name;
        for (int k = 0; k < length(peptides_); ++k)
        {
          Peptide& peptide = peptides_[k];
          const double abundance =
              noise_only ? random_.normal(typical_abundance - 7, 1) : peptide.abundance + material.abundances[peptide.protein];
          const double sd = plan_.noise_sd * spreads_[peptide.protein] * std::exp2((typical_abundance - peptide.abundance) / 8);
          const double value = std::exp2(random_.normal(abundance + responses[k] + loading, sd));
          const bool lost = random_.uniform() < (noise_only ? 0.6 : 2 * plan_.gaps / (1 + std::exp(abundance - typical_abundance)));
          if (isMissing(value)) peptide.cells += ',';
          else peptide.cells += !lost ? fmt::format(",{:.6g}", value) : plan_.accident == Accident::Placeholders ? ",1" : ",";
        }
      }

      std::vector<double> drawResponses_(int fraction, double sd, double share_seen)
      {
        std::vector<double> responses;
        responses.reserve(peptides_.size());
        for (const Peptide& peptide : peptides_)
          responses.push_back(peptide.fraction == fraction && random_.uniform() < share_seen ? random_.normal(0, sd) : missing);
        return responses;
      }

      void measureLabelFree_()
      {
        for (const Material& material : drawMaterials_(0))
          for (int repeat = 1; repeat <= plan_.repeats; ++repeat)
          {
            const double loading = random_.normal(0, plan_.loading_sd);
            for (int fraction = 0; fraction < plan_.fractions; ++fraction)
            {
              const std::string name = fmt::format("{}{}f{}_{}", material.condition, material.subject, fraction, repeat);
              addColumn_(name, material, drawResponses_(fraction, 0, 1), loading);
              study_.design += plan_.names_subjects ? fmt::format("{},{},{},{}\n", name, material.condition, material.subject, fraction)
                                                    : fmt::format("{},{},{}\n", name, material.condition, repeat);
            }
          }
      }

      void measureRun_(const std::string& plex, int run, std::span<const Material> materials)
      {
        std::vector<double> loadings(materials.size());
        for (double& loading : loadings) loading = random_.normal(0, plan_.loading_sd);
        for (int fraction = 0; fraction < plan_.fractions; ++fraction)
        {
          const std::vector<double> responses = drawResponses_(fraction, 1, 0.85);
          const std::string file = fmt::format("{}r{}f{}", plex, run, fraction);
          for (int c = 0; c < length(materials); ++c)
          {
            const std::string name = fmt::format("{}c{}", file, c + 1);
            addColumn_(name, materials[c], responses, loadings[c]);
            study_.design +=
                fmt::format("{},{},{},{},{},{},{}\n", name, materials[c].condition, materials[c].subject, fraction, plex, file, c + 1);
          }
        }
      }

      void measurePlex_(int plex)
      {
        std::vector<Material> materials = drawMaterials_(plex);
        const std::vector<Material> once(materials.begin() + plan_.references, materials.end());
        for (int repeat = 1; repeat < plan_.repeats && plan_.kind == Repeats::Channels; ++repeat)
          materials.insert(materials.end(), once.begin(), once.end());
        for (int repeat = 0; repeat < (plan_.kind == Repeats::Channels ? 1 : plan_.repeats); ++repeat)
          measureRun_(fmt::format("m{}l{}", plex, plan_.kind == Repeats::Plexes ? repeat : 0), repeat, materials);
      }

      Random random_;
      Plan plan_;
      std::vector<double> spreads_;   ///< Each protein's factor on every standard deviation.
      std::vector<double> elsewhere_; ///< Each protein's difference in the conditions after A and B.
      std::vector<Peptide> peptides_;
      std::string header_;
      int columns_ = 0;
      RandomStudy study_;
    };
  }

  RandomStudy drawStudy(int seed)
  {
    return StudyDrawer(seed).finish();
  }
}
