#include <diffquant/design/Confounding.h>
#include <diffquant/methods/tmt/PlanningVariance.h>
#include <diffquant/stats/Descriptive.h>

#include <algorithm>

namespace DiffQuant::Tmt
{
  double typicalVariance(std::span<const ProteinModel> models, Term term)
  {
    std::vector<double> variances;
    for (const ProteinModel& model : models) variances.push_back(model.variance(term));
    return countPresent(variances) > 0 ? median(variances) : 0;
  }

  Terms cancelledTerms(const Layout& layout, const Contrasts& contrasts)
  {
    Terms cancelled;
    for (const Term term : {Term::TechRep, Term::Run, Term::Subject})
    {
      Design within = layout.design();
      const std::vector<int>& categories = layout.categories(term);
      within.blocks.push_back({termName(term), std::vector<std::string>(std::ranges::max(categories) + 1), categories});
      if (isEstimable(within, contrasts)) cancelled.push_back(term);
    }
    return cancelled;
  }

  double planningVariance(std::span<const ProteinModel> models, const Terms& cancelled)
  {
    std::vector<Variance> residuals;
    for (const ProteinModel& model : models) residuals.push_back(model.residual);
    const bool replicated =
        std::ranges::any_of(models, [](const ProteinModel& model) { return !isMissing(model.variance(Term::TechRep)); });
    double variance = medianVariance(residuals);
    for (const Term term : {replicated ? Term::TechRep : Term::Run, Term::Subject, Term::SubjectGroup})
      if (std::ranges::count(cancelled, term) == 0) variance += typicalVariance(models, term);
    return variance;
  }
}
