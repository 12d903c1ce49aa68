#pragma once

#include <string_view>

namespace DiffQuant
{
  /// Why a result has no test, or a weak one.
  enum class Issue
  {
    None,
    OneConditionMissing,
    CompleteMissing,
    TooFewValues,
    SingleMeasurePerCondition,
    NotEstimable,
    SharedOnly,
    FitFailed,
    NoTest
  };

  /// The spelling in the `issue` column; empty for None.
  [[nodiscard]] std::string_view issueName(Issue issue);
  /// The reason in words, for messages.
  [[nodiscard]] std::string_view issueMeaning(Issue issue);
}
