#pragma once
// One of the six programs, apart from how its options reach it: from TOPP, a plain command line or the library.

#include <diffquant/methods/Method.h>
#include <diffquant/run/Loading.h>

namespace DiffQuant
{
  /// Where a study comes from: -in and -design.
  struct StudySource
  {
    using FileReader = std::function<Input(const std::string& path, const ReadOptions&, RunLog&)>;

    std::string input;
    std::string design;
    TablesInMemory tables; ///< Any option that names a file may name one of these.
    FileReader read = readInput;

    [[nodiscard]] OptionList bindOptions();
    [[nodiscard]] LoadedInput load(ReadOptions reading, const DesignOptions& options, RunLog& log) const;
  };

  class Program
  {
  public:
    Program() = default;
    virtual ~Program() = default;
    Program(const Program&) = delete; // the options are bound to its members
    Program& operator=(const Program&) = delete;

    [[nodiscard]] virtual ToolInfo info() const = 0;
    /// In the paragraphs of the help. Their defaults are the values that they have at the time.
    [[nodiscard]] virtual std::vector<OptionList> bindParagraphs() = 0;
    /// Reads, works and writes. checkOutputs comes first.
    virtual void run(RunLog& log) = 0;

    [[nodiscard]] OptionList bindOptions();
    [[nodiscard]] StudySource& source() { return source_; }

  private:
    StudySource source_;
  };

  /// @throws Error if an output is also an input, or another output. The defaults of the options are taken for their values.
  void refuseSameFiles(const OptionList& options);
  /// Finds, before the work begins, the outputs that cannot be written or whose names promise another format.
  void checkOutputs(const OptionList& options, RunLog& log);
}
