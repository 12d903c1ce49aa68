#pragma once
// What a statistical method offers to the tools and the library. run/Methods.cpp lists those that there are.

#include <diffquant/base/Option.h>
#include <diffquant/methods/CommonOptions.h>
#include <diffquant/model/Abilities.h>
#include <diffquant/model/Results.h>
#include <diffquant/testing/Variances.h>

namespace DiffQuant
{
  /// An option that writes one of Results::diagnostics as CSV.
  struct TableOutput
  {
    std::string option;
    std::string table;
    std::string description;
  };

  /// A heading of the help, for the options whose names begin with `name` and a colon.
  struct OptionSection
  {
    std::string name;
    std::string description;
    std::string output; ///< The option whose file shows what these set, as the report does too.
  };

  /// A method as its user meets it.
  struct ToolInfo
  {
    std::string name;
    std::string summary;
    std::vector<Reference> references;
    std::vector<TableOutput> outputs;
    std::vector<OptionSection> sections;
    double own_floor = 0; ///< The method has a rule of its own for intensities up to this.
    Abilities abilities;  ///< With its present options. It is never asked what it cannot do: see run/Question.h.
    bool overall = false; ///< Its options ask for the overall test.
    bool interaction = false;
    Variances variances = Variances::Equal;
  };

  [[nodiscard]] Option bindInteraction(bool& wanted);

  /// Analyses one study under a design of its samples. Their roles are as they were prepared, and all else may differ.
  using Analyser = std::function<Results(const Design& design, const Contrasts& contrasts, RunLog& log)>;

  /// A method with the values of its options.
  class Method
  {
  public:
    virtual ~Method() = default;

    [[nodiscard]] virtual ToolInfo info() const = 0;
    /// Its own options, bound to this object.
    [[nodiscard]] virtual OptionList bindOptions() = 0;
    [[nodiscard]] virtual CommonOptions& common() = 0;

    /// For options that were meant for another input: forgets what has no use on this kind of study, where it would be refused.
    virtual void forgetUnusedOptions(const StudyKind& /*kind*/) {}

    /// Filters and groups the input as the method needs it; for most, by prepareStudy.
    [[nodiscard]] virtual Study prepare(Measurements measurements, const Design& design, RunLog& log) const = 0;
    [[nodiscard]] virtual Results analyse(const Study& study, const Contrasts& contrasts, RunLog& log) const = 0;
    /// For a study that is analysed more than once. A method may do here, once, the work in which the design has no part.
    /// The study and this object must outlive the analyser.
    [[nodiscard]] virtual Analyser analyser(Study& study, RunLog& log) const;
  };
}
