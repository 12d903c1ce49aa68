#pragma once
// DiffQuant's methods for C++ programs. Later releases add to this header and take nothing away. Manual: docs/library.md.

#include <atomic>
#include <functional>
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

  /// One protein in one contrast: the first columns of every tool's -out_csv. An empty cell is NaN. Outcome::table has all columns.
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

  /// A column holds numbers, of which NaN is a gap, or texts, of which the empty one is.
  struct Column
  {
    std::string name;
    std::vector<double> numbers;
    std::vector<std::string> texts;
    /// In an input whose texts repeat, `texts` may hold each once, and this each row's place in it; -1 is a gap.
    std::vector<int> codes;
    bool counts = false; ///< In a result: the numbers are whole, and without gaps.
  };

  /// What a file would hold, with the same headers. Its columns have the same number of rows.
  struct Table
  {
    std::vector<Column> columns;
  };

  /// How to follow long work. The functions are called on the calling thread; what they throw ends the work and is passed on.
  struct Control
  {
    std::function<void(const Message&)> on_message;
    std::function<void(const std::string& step, double share_done)> on_progress;
    /// Set it from any thread, and the work soon throws Stopped.
    const std::atomic<bool>* stop = nullptr;
  };

  class Stopped : public std::runtime_error
  {
  public:
    Stopped() : std::runtime_error("The analysis was stopped.") {}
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

    /// "tests", "abundances", "corrected", "sets", "ranks", "removed", and the tool's own tables and diagnostics.
    [[nodiscard]] std::vector<std::string> tableNames() const;
    /// With the columns of its file. @throws Error
    [[nodiscard]] Table table(const std::string& name, const Control& control = {}) const;

    /// "summary", "methods" and "report".
    [[nodiscard]] std::vector<std::string> textNames() const;
    /// @throws Error
    [[nodiscard]] std::string text(const std::string& name, const Control& control = {}) const;

    /// One for each output of the tool: "mztab", "tests", "report" and so on.
    [[nodiscard]] std::vector<std::string> fileNames() const;
    /// The same bytes as the tool's output. @throws Error
    void write(const std::string& name, const std::string& path, const Control& control = {}) const;

  private:
    friend class Run;
    struct Content;
    explicit Outcome(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

    std::shared_ptr<const Content> content_;
  };

  /// Runs a tool on the files that its -in and -design take. `design` may be empty if the input names its conditions. @throws Error
  [[nodiscard]] Outcome analyse(Tool tool, const std::string& input, const std::string& design, const Options& options = {});

  /// An analysis in full.
  struct Request
  {
    Tool tool = Tool::PrecisionQuant;
    /// Any of the tool's, "in", "design" and the outputs among them, and "threads".
    Options options;
    /// In place of files, by the names of their options.
    std::map<std::string, Table> tables;
  };

  /// @throws Error, Stopped
  [[nodiscard]] Outcome run(const Request& request, const Control& control = {});

  struct OptionInfo
  {
    enum class Type
    {
      Text,
      Flag,
      Integer,
      Number,
      Input,
      Output
    };

    std::string name;
    Type type = Type::Text;
    bool list = false;        ///< It takes any number of values.
    bool takes_table = false; ///< See Request::tables.
    bool advanced = false;
    std::string help;
    std::vector<std::string> defaults;
    std::vector<std::string> choices; ///< Of a text, if only these are allowed; of a file, its usual formats.
    double least = 0;                 ///< The limits of a number, which may be infinite.
    double most = 0;
  };

  struct ToolInfo
  {
    Tool tool = Tool::PrecisionQuant;
    std::string name;
    std::string summary;
    std::vector<OptionInfo> options;
  };

  [[nodiscard]] std::vector<ToolInfo> tools();

  /// Such as "1.0.0".
  [[nodiscard]] std::string version();
}
