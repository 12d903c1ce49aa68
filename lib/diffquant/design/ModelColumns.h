#pragma once
// The columns of a design table that enter the model beside the condition: blocks, covariates, slopes and label swaps.

#include <diffquant/design/ResolveDesign.h>
#include <diffquant/design/Samples.h>

namespace DiffQuant
{
  /// @throws Error, naming `what`, unless all rows of the sample give the same `value`.
  void requireSame(const DesignTable& table, const SampleRows& sample, const std::string& what,
                   const std::function<std::string(int)>& value);

  class ModelColumns
  {
  public:
    /// `table` holds the choices (rememberChoices). With `subjects_inferred`, a block of subjects needs no column. The arguments must
    /// outlive the object. @throws Error if an option names no column.
    ModelColumns(const DesignTable& table, const DesignOptions& options, bool subjects_inferred, RunLog& log);

    /// Takes out the tested samples that lack a condition or a value, and returns their names. `tested` is empty for the rows that are not.
    /// @throws Error, naming them all, unless the user has allowed it.
    std::vector<std::string> dropIncomplete(std::vector<SampleRows>& samples, std::span<const std::string> tested) const;

    /// `samples` are those of the design. @throws Error if a cell cannot mean what its column does.
    void addTo(Design& design, std::span<const SampleRows> samples) const;

  private:
    enum class Use
    {
      Condition,
      Slope,
      Block,
      Covariate
    };

    struct Column
    {
      Use use;
      std::string name;
      int index; ///< -1 for inferred subjects.
    };

    [[nodiscard]] static const char* optionOf_(Use use);
    [[nodiscard]] const std::string& cell_(const SampleRows& sample, int column) const;
    [[nodiscard]] bool lacksValue_(const SampleRows& sample, const Column& column) const;
    void requireConditions_(std::span<const SampleRows> samples, std::span<const std::string> tested) const;
    void addBlock_(const Column& column, Design& design, std::span<const SampleRows> samples) const;
    void addNumbers_(const Column& column, Design& design, std::span<const SampleRows> samples) const;
    void addSwaps_(Design& design, std::span<const SampleRows> samples) const;

    const DesignTable& table_;
    const DesignOptions& options_;
    RunLog& log_;
    std::vector<int> conditions_; ///< The columns that name them.
    int subject_;
    std::vector<Column> columns_; ///< The slopes before the other covariates.
  };
}
