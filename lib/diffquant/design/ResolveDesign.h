#pragma once

#include <diffquant/base/RunLog.h>
#include <diffquant/design/Conditions.h>
#include <diffquant/model/Design.h>
#include <diffquant/model/DesignTable.h>
#include <diffquant/model/Measurements.h>

namespace DiffQuant
{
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
    bool slopes_by_condition = false;
    bool ratios = false;
    SubjectRule subjects = SubjectRule::Auto;
    std::string reference = default_reference; ///< The condition of the pooled reference channels.
    std::vector<std::string> drop_samples;
    bool drop_incomplete = false; ///< Leave out the samples that lack a condition, or a value for a block, covariate or slope.
    std::string sample_column;
    std::vector<std::string> select; ///< COLUMN=VALUE.

    // The user gave these options by name, so that even their defaults override what an mzTab has stored.
    bool subjects_named = false;
    bool reference_named = false;
    bool slopes_named = false;
    bool select_named = false;

    friend bool operator==(const DesignOptions&, const DesignOptions&) = default;
  };

  /// Settles which column of a design that the user has given names the input's runs. @throws Error if that is not clear.
  void fitToInput(DesignTable& table, const Measurements& measurements, const DesignOptions& options, RunLog& log);

  /// Applies a design table to an input. @throws Error if the two do not fit, or a cell cannot mean what its column does.
  [[nodiscard]] Design resolveDesign(const DesignTable& table, const Measurements& measurements, const DesignOptions& options, RunLog& log);

  /// Notes in the table how it was read, so that the next tool reads it alike.
  void rememberChoices(DesignTable& table, const DesignOptions& options);

  /// Whether two designs of one input put each of its columns in the same condition, plex and subject, whatever the last two are called.
  [[nodiscard]] bool isSameStudy(const Design& a, const Design& b, bool compare_subjects);

  /// For the log: the samples of each condition, and those left out of tests.
  [[nodiscard]] std::string describeDesign(const Design& design);
}
