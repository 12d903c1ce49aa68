#pragma once
// The variance that testing/SampleSize.h plans with, from the terms of the mixed models.

#include <diffquant/methods/tmt/ProteinModel.h>

namespace DiffQuant::Tmt
{
  /// The median over the proteins whose model has the term; 0 if there is none.
  [[nodiscard]] double typicalVariance(std::span<const ProteinModel> models, Term term);

  /// The terms within whose categories all the contrasts can be estimated, as within the runs if each holds every condition.
  [[nodiscard]] Terms cancelledTerms(const Layout& layout, const Contrasts& contrasts);

  /// The variance of a typical protein in one replicate: residual, technical replicate (or run) and subject, unless `cancelled`.
  [[nodiscard]] double planningVariance(std::span<const ProteinModel> models, const Terms& cancelled = {});
}
