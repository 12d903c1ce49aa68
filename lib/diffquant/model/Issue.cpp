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
        {"oneConditionMissing", "there are values on one side of the contrast only"},
        {"completeMissing", "there is no value on either side of the contrast"},
        {"tooFewValues", "there are too few values or features (see -min_values, -min_share and -min_features)"},
        {"SingleMeasurePerCondition", "no replicate is left to estimate the variance from"},
        {"notEstimable", "the values present cannot separate the contrast from the rest of the model"},
        {"sharedOnly", "all peptides are shared with other proteins"},
        {"fitFailed", "the model could not be fitted"},
        {"noTest", "no test was asked for (-method none)"},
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
