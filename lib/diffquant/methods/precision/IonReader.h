#pragma once
// The features of a study as the tables that are fitted. They are read less a rough offset per sample, so that the curves of all
// samples have one scale, and a sample's loading cannot change the result.

#include <diffquant/quantify/Normalization.h>

namespace DiffQuant::Precision
{
  class IonReader
  {
  public:
    /// A tested or reference sample in a run that has tested ones.
    struct Column
    {
      int run = 0;
      int place = 0; ///< In the RunMatrix.
      int sample = 0;
      double offset = 0; ///< Missing if it has no value at all.
    };

    /// The experiment must outlive the object.
    IonReader(const Experiment& experiment, const Design& design, const NormalizationPlan& plan);

    /// Of all runs, one run after the other.
    [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
    [[nodiscard]] int firstColumn(int run) const { return starts_[run]; }
    /// A run's part of something that has an entry per column, or nothing if it is empty.
    template <typename Item>
    [[nodiscard]] std::span<const Item> ofRun(const std::vector<Item>& items, int run) const
    {
      return items.empty() ? std::span<const Item>() : std::span(items).subspan(starts_[run], starts_[run + 1] - starts_[run]);
    }

    /// Some features of one run by its columns. Those without a value there are left out.
    [[nodiscard]] Matrix read(std::span<const FeatureRef> features) const;

    /// The peptide and the charge of each row of read().
    [[nodiscard]] std::vector<std::pair<int, int>> identify(std::span<const FeatureRef> features) const;

  private:
    const Experiment& experiment_;
    std::vector<Column> columns_;
    std::vector<int> starts_{0};
  };
}
