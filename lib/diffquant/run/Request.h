#pragma once
// One use of a method, by a tool or through the library: its options, and the steps from a loaded input to results.

#include <diffquant/methods/Method.h>
#include <diffquant/run/HiddenFactors.h>
#include <diffquant/run/Loading.h>
#include <diffquant/run/Proteome.h>
#include <diffquant/run/Question.h>
#include <diffquant/run/SetOptions.h>

#include <memory>

namespace DiffQuant
{
  struct Analysis
  {
    Study study; ///< What the method was given; the report draws its peptides from it.
    Results results;
    std::vector<std::string> summary; ///< What the log said of the calls.
  };

  /// The options of a Request, in the parts in which the help shows them.
  struct RequestOptions
  {
    OptionList design;
    OptionList own;   ///< The method's.
    OptionList level; ///< What a row is, and the proteome.
    OptionList common;
    OptionList reading;

    [[nodiscard]] OptionList all() const;
  };

  class Request
  {
  public:
    explicit Request(std::unique_ptr<Method> method);
    Request(const Request&) = delete; // the options are bound to its members
    Request& operator=(const Request&) = delete;

    /// The method's, with what all methods have.
    [[nodiscard]] ToolInfo info() const;
    /// Setting one of these changes the request.
    [[nodiscard]] const RequestOptions& options() const { return options_; }

    [[nodiscard]] ReadOptions readOptions() const;
    [[nodiscard]] const DesignOptions& designOptions() const { return design_; }
    [[nodiscard]] DesignOptions& designOptions() { return design_; }
    [[nodiscard]] double fdr() const { return method_->common().fdr; }

    /// The caller will rank this contrast, or the first if it is empty, so run() refuses what would prevent that.
    void askForRanks(const std::string& contrast) { ranks_ = contrast; }
    /// Likewise for a workbook, which has limits to its size.
    void askForWorkbook() { workbook_ = true; }
    [[nodiscard]] bool hasSets() const { return !sets_.files.empty(); }
    /// See Method.
    void forgetUnusedOptions(const StudyKind& kind) { method_->forgetUnusedOptions(kind); }
    /// What the options ask of this study. It refers to the arguments.
    [[nodiscard]] Question question(const LoadedInput& input, const Design& design, const Contrasts& contrasts) const;

    /// Checks the input and its design, which is from applyDesign; runs the method, adjusts for the proteome and tells the user the calls.
    /// @throws Error if nothing can be tested.
    [[nodiscard]] Analysis run(LoadedInput input, Design design, RunLog& log);
    /// The part of run() that the proteome goes through as well, after checkQuestion: the checks of the data and the method's tests.
    [[nodiscard]] Analysis test(Measurements measurements, Design design, const Contrasts& contrasts, RunLog& log);

    /// Like options(), but their defaults are the values that they have at the time.
    [[nodiscard]] RequestOptions bindOptions();

  private:
    [[nodiscard]] OptionList bindCommonOptions_();
    [[nodiscard]] Study prepare_(Measurements measurements, Design design, const Contrasts& contrasts, RunLog& log);
    /// Fills in the results. What it returns refers to the study.
    Analyser analyse_(Analysis& analysis, const Contrasts& contrasts, RunLog& log);

    std::unique_ptr<Method> method_;
    ReadOptions reading_;
    DesignOptions design_;
    ContrastOptions contrasts_;
    ProteomeOptions proteome_;
    std::string constant_proteins_file_;
    HiddenFactorOptions hidden_factors_;
    SetOptions sets_;
    int null_splits_ = 0;
    bool workbook_ = false;
    std::optional<std::string> ranks_;
    RequestOptions options_;
  };
}
