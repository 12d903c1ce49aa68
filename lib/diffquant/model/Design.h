#pragma once

#include <diffquant/model/Contrast.h>
#include <diffquant/model/StudyKind.h>
#include <diffquant/stats/Matrix.h>

#include <string>

namespace DiffQuant
{
  /// Where in the Measurements a sample's values are.
  struct ColumnRef
  {
    int block = 0;
    int column = 0;
    int fraction = 0; ///< Sources of one sample that share it are repeat injections of that fraction.
  };

  /// One injection, or one channel of one run, with its fractions joined.
  struct Sample
  {
    enum class Role
    {
      Tested,
      Reference, ///< A pooled reference channel, or a spiked standard.
      Empty      ///< An unused channel.
    };

    std::string name; ///< Unique.
    Role role = Role::Tested;
    int condition = -1;  ///< Index into Design::conditions; -1 unless the role is Tested.
    std::string subject; ///< The sample's own name if the design gives none.
    // Empty for label-free data:
    std::string plex;                ///< The mixture of labelled samples. For MS1 labels see design/LabelledRuns.h.
    std::string technical_replicate; ///< Of the plex.
    std::string run;                 ///< One measurement of the plex, and the name of its RunMatrix.
    std::string channel;
    bool swapped = false; ///< Its ratios are upside down in the input, as after a label swap. An Experiment has them turned around.

    std::vector<ColumnRef> sources; ///< One per fraction.
    std::vector<std::string> cells; ///< Its row of the design table, under Design::columns.

    [[nodiscard]] bool isTested() const { return condition >= 0; }
  };

  /// A design column to adjust for as categories.
  struct Factor
  {
    std::string name;
    std::vector<std::string> categories; ///< In order of first appearance.
    std::vector<int> category;           ///< One per sample; -1 unless it is tested.
  };

  /// A design column that enters the model as a number.
  struct Covariate
  {
    std::string name;
    std::vector<double> value; ///< One per sample; missing unless it is tested.
    std::string unit;          ///< If the cells name one.
    /// With -slopes_by_condition, a column gives one covariate per condition, in their order. In the other conditions it has the mean
    /// of the whole column, at which the conditions are compared.
    struct Part
    {
      std::string column;
      double centre = 0;
    };
    std::optional<Part> part;

    [[nodiscard]] const std::string& column() const { return part ? part->column : name; }
  };

  struct Design
  {
    std::vector<Sample> samples;
    std::vector<std::string> conditions; ///< Of the tested samples, in order of first appearance.
    std::vector<Factor> blocks;
    std::vector<Covariate> covariates;
    std::vector<std::string> columns; ///< The headers of the design table.
    StudyKind kind;
    int slopes = 0; ///< This many covariates, the first, are tested and not only adjusted for.
    /// Each subject has a random intercept. The user's wish until settleSubjects has decided.
    bool random_subjects = false;
    std::vector<std::string> incomplete; ///< The samples that -drop_incomplete has left out.
    std::vector<int> naming_columns;     ///< Those of `columns` whose cells, joined, are the conditions.

    [[nodiscard]] std::vector<int> testedSamples() const;
    [[nodiscard]] std::vector<int> samplesOf(int condition) const;
    [[nodiscard]] bool hasSlopesByCondition() const { return slopes > 0 && covariates.front().part.has_value(); }
    /// The places in a list of samples, such as a run's, that hold tested ones; that hold references.
    [[nodiscard]] std::vector<int> testedAmong(std::span<const int> list) const;
    [[nodiscard]] std::vector<int> referencesAmong(std::span<const int> list) const;
    /// The distinct plexes of the tested samples, as a factor; one category for label-free data.
    [[nodiscard]] Factor plexes() const;
    /// Makes the sample an unused one, as if its condition were Empty.
    void setAside(int sample);

    /// The same design with the given samples only. Conditions and categories keep their numbers.
    [[nodiscard]] Design select(std::span<const int> wanted) const;

    /// One row per sample: a 0/1 column per condition, the slopes, a column per category of each block but its first, then the other
    /// covariates. Rows of samples that are not tested are zero. For ratios, a condition's coefficient is its mean over the blocks.
    [[nodiscard]] Matrix modelMatrix() const;
    /// The columns of modelMatrix() that a contrast can involve: the conditions and the slopes.
    [[nodiscard]] int testedColumns() const { return length(conditions) + slopes; }
    /// The weights of those columns' coefficients. They give a slope per unit of its design column.
    [[nodiscard]] std::vector<double> weightsOf(const Contrast& contrast) const;
    /// Samples by covariates, centred and scaled.
    [[nodiscard]] Matrix covariateMatrix() const;
    /// The fixed effects in words: "condition + batch + age".
    [[nodiscard]] std::string formula() const;
  };
}
