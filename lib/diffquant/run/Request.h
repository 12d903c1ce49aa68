#pragma once
// One use of a method, by a tool or through the library: its options, and the steps from a loaded input to results.

#include <diffquant/methods/Method.h>
#include <diffquant/run/Loading.h>

#include <memory>

namespace DiffQuant
{
  struct Analysis
  {
    Study study; ///< What the method was given; the report draws its peptides from it.
    Results results;
  };

  /// The options of a Request, in the parts in which the help shows them.
  struct RequestOptions
  {
    OptionList design;
    OptionList own; ///< The method's.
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

    [[nodiscard]] ToolInfo info() const { return method_->info(); }
    /// Setting one of these changes the request.
    [[nodiscard]] const RequestOptions& options() const { return options_; }

    [[nodiscard]] ReadOptions readOptions() const;
    [[nodiscard]] const DesignOptions& designOptions() const { return design_; }
    [[nodiscard]] double fdr() const { return method_->common().fdr; }

    /// Checks the input and its design, which is from applyDesign; runs the method and tells the user the calls.
    /// @throws Error if nothing can be tested.
    [[nodiscard]] Analysis run(Measurements measurements, Design design, RunLog& log);

  private:
    [[nodiscard]] OptionList bindCommonOptions_();

    std::unique_ptr<Method> method_;
    ReadOptions reading_;
    DesignOptions design_;
    ContrastOptions contrasts_;
    std::string constant_proteins_file_;
    RequestOptions options_;
  };
}
