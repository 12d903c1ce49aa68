#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/DesignTable.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
  inline constexpr const char* default_reference = "Norm";

  enum class SubjectRule
  {
    Auto,
    Independent, ///< Every sample is its own subject, whatever the table says.
    Random
  };

  struct DesignOptions
  {
    std::vector<std::string> condition; ///< Columns that name the groups; none for the table's usual ones.
    std::vector<std::string> blocks;
    std::vector<std::string> covariates;
    std::vector<std::string> slopes;
    bool ratios = false;
    SubjectRule subjects = SubjectRule::Auto;
    std::string reference = default_reference; ///< The condition of the pooled reference channels.
    std::vector<std::string> drop_samples;
    bool drop_incomplete = false; ///< Leave out the samples that lack a value for a block, covariate or slope.

    // The user gave these options by name, so that even their defaults override what an mzTab has stored.
    bool subjects_named = false;
    bool reference_named = false;
    bool slopes_named = false;

    friend bool operator==(const DesignOptions&, const DesignOptions&) = default;
  };

  /// The condition of each row, from these columns. A reference or empty channel is one whatever its other condition columns say.
  /// A column whose slope is tested names no other conditions, and without any column the condition is "all".
  [[nodiscard]] std::vector<std::string> conditionOfRows(const DesignTable& table, const std::vector<int>& columns,
                                                         const std::string& reference);

  /// Applies a design table to an input. @throws Error if the two do not fit, or a cell cannot mean what its column does.
  [[nodiscard]] Design resolveDesign(const DesignTable& table, const Measurements& measurements, const DesignOptions& options, RunLog& log);

  /// Notes in the table how it was read, so that the next tool reads it alike.
  void rememberChoices(DesignTable& table, const DesignOptions& options);

  /// Whether two designs of one input put each of its columns in the same condition, plex and subject, whatever the last two are called.
  [[nodiscard]] bool isSameStudy(const Design& a, const Design& b, bool compare_subjects);

  /// For the log: the samples of each condition, and those left out of tests.
  [[nodiscard]] std::string describeDesign(const Design& design);
}
