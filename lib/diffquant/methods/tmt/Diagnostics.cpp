#include <diffquant/base/Text.h>
#include <diffquant/methods/tmt/Diagnostics.h>

namespace DiffQuant::Tmt
{
  namespace
  {
    std::string singularity(const ProteinModel& model)
    {
      if (model.terms.empty()) return "";
      return model.isSingular() ? "TRUE" : "FALSE";
    }

    std::string allFlags(const StudyFits& fits, int protein)
    {
      Flags flags = fits.flags(protein);
      if (fits.models[protein].degenerate) flags.insert(flags.begin(), Flag::DegenerateFit);
      return flagNames(flags);
    }
  }

  Flags StudyFits::flags(int protein) const
  {
    Flags found;
    if (links[protein].unused_runs > 0) found.emplace_back(Flag::UnusedRuns);
    if (links[protein].lacks_reference) found.emplace_back(Flag::NotReferenceNormalized);
    if (models[protein].one_subject && study_has_replicates) found.emplace_back(Flag::OneSubjectPerCondition);
    return found;
  }

  std::string modelOrNone(const ProteinModel& model)
  {
    return model.fitted ? modelName(model.terms) : "none";
  }

  std::string statusName(const ProteinModel& model)
  {
    constexpr std::array names{"converged", "noResidualDf", "noResidualVariance", "notConverged"};
    return model.fitted ? names.at(static_cast<std::size_t>(model.status)) : "notFitted";
  }

  Table tabulateModels(const StudyFits& fits, std::span<const ResultProtein> proteins)
  {
    const std::vector<ProteinModel>& models = fits.models;
    const int count = length(models);
    Table table;
    table.addNames("Protein", count, [&](int p) { return proteins[p].name; });
    table.addEach("n", count, [&](int p) { return models[p].values; });
    table.addEach("model", count, [&](int p) { return modelOrNone(models[p]); });
    const auto add_variance = [&](Term term) {
      table.addEach("var_" + termName(term), count, [&](int p) { return models[p].variance(term); });
    };
    for (const Term term : {Term::Mixture, Term::TechRep, Term::Run, Term::Subject}) add_variance(term);
    table.addEach("var_residual", count, [&](int p) { return models[p].residual.value; });
    table.addEach("df_residual", count, [&](int p) { return models[p].fitted ? models[p].residual.df : missing; });
    table.addEach("reml_deviance", count, [&](int p) { return models[p].deviance; });
    table.addEach("singular", count, [&](int p) { return singularity(models[p]); });
    table.addEach("status", count, [&](int p) { return statusName(models[p]); });
    table.addEach("flags", count, [&](int p) { return allFlags(fits, p); });
    add_variance(Term::SubjectGroup); // after the columns of the first release
    return table;
  }

  Table tabulateUnused(const StudyFits& fits, std::span<const ResultProtein> proteins, const Design& design)
  {
    std::vector<int> owners;
    std::vector<UnusedAbundance> unused;
    for (int p = 0; p < length(fits.links); ++p)
    {
      unused.insert(unused.end(), fits.links[p].unused.begin(), fits.links[p].unused.end());
      owners.resize(unused.size(), p);
    }
    const int count = length(unused);
    Table table;
    table.addNames("Protein", count, [&](int i) { return proteins[owners[i]].name; });
    table.addEach("run", count, [&](int i) { return design.samples[unused[i].sample].run; });
    table.addEach("sample", count, [&](int i) { return design.samples[unused[i].sample].name; });
    table.addEach("abundance", count, [&](int i) { return unused[i].abundance; });
    return table;
  }

  Table tabulatePrior(const Moderation& moderation)
  {
    Table table;
    table.add("variance_prior", std::vector{moderation.prior.value});
    table.add("df_prior", std::vector{moderation.prior.df});
    table.add("total_df", std::vector{moderation.total_df});
    return table;
  }
}
