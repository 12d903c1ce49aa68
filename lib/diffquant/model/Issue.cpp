#include <diffquant/model/Issue.h>

#include <array>

namespace DiffQuant
{
  namespace
  {
    struct Wording
    {
      std::string_view name;
      std::string_view meaning;
    };

    constexpr std::array<Wording, 9> wordings{{
        {"", ""},
        {"oneConditionMissing", "only one side of the comparison has values"},
        {"completeMissing", "none of the compared samples has a value"},
        {"tooFewValues", "there are too few valid values or peptides for -min_values, -min_share, -min_features or the test itself"},
        {"SingleMeasurePerCondition", "there are no replicate values to estimate the variance from"},
        {"notEstimable", "too many values are missing to tell the comparison from the other terms of the model, such as batches"},
        {"sharedOnly", "all peptides are shared with other proteins"},
        {"fitFailed", "the model could not be fitted"},
        {"noTest", "-method none asks for no test"},
    }};
  }

  std::string_view issueName(Issue issue)
  {
    return wordings.at(static_cast<std::size_t>(issue)).name;
  }

  std::string_view issueMeaning(Issue issue)
  {
    return wordings.at(static_cast<std::size_t>(issue)).meaning;
  }
}
