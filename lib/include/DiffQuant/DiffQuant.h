#pragma once
// DiffQuant's methods for C++ programs. Later releases add to this header and take nothing away. Manual: docs/library.md.

#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace DiffQuant::Api
{
  enum class Tool
  {
    ProteinDEqMS,
    TMTMixedModel,
    EmpiReQuant,
    PeptideSharedLRT,
    PrecisionQuant
  };

  /// The tool's options, named without the dash: {{"method", "limma"}, {"overall", "true"}}. Repeat a name to give a list.
  using Options = std::multimap<std::string, std::string>;

  /// A fault of the input or the options, with the tool's message.
  class Error : public std::runtime_error
  {
  public:
    Error(const std::string& message, int exit_code) : std::runtime_error(message), exit_code_(exit_code) {}

    /// What the tool would exit with.
    [[nodiscard]] int exitCode() const { return exit_code_; }

  private:
    int exit_code_;
  };

  /// One protein in one contrast: the columns that every tool's -out_csv has. An empty cell is NaN.
  struct Row
  {
    std::string protein;
    std::string label;
    double log2fc = 0;
    double se = 0;
    double df = 0;
    double pvalue = 0;
    double adjusted_pvalue = 0;
    std::string issue;
    double statistic = 0;
    double ci_low = 0;
    double ci_high = 0;
    int features = 0;
    int n_numerator = 0;
    int n_denominator = 0;
    std::string method;
    std::string flags;
    std::string gene;
    std::string description;
  };

  struct Message
  {
    bool warning = false;
    std::string text;
  };

  /// What analyse() found. Copies share it.
  class Outcome
  {
  public:
    /// By contrast, then p-value, then protein.
    [[nodiscard]] std::vector<Row> rows() const;
    /// What the tool would have printed. Show at least the warnings to your user.
    [[nodiscard]] std::vector<Message> messages() const;

    /// The same bytes as -out_csv and -out_abundances. @throws Error
    void writeCsv(const std::string& path) const;
    void writeAbundances(const std::string& path) const;

  private:
    friend class Run;
    struct Content;
    explicit Outcome(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

    std::shared_ptr<const Content> content_;
  };

  /// Runs a tool on the files that its -in and -design take. `design` may be empty if the input names its conditions. @throws Error
  [[nodiscard]] Outcome analyse(Tool tool, const std::string& input, const std::string& design, const Options& options = {});

  /// Such as "1.0.0".
  [[nodiscard]] std::string version();
}
