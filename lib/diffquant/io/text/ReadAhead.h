#pragma once

#include <functional>
#include <memory>

namespace DiffQuant
{
  /// Between what two threads write, so that they do not fight over a line of the cache.
  inline constexpr std::size_t cache_distance = 128;

  /// Has batches of a file filled on a second thread while the caller works on earlier ones. The caller gets the same batches and the
  /// same failure at the same place whether there is such a thread or not. There is none for a single batch, or if OpenMP has only one.
  class ReadAhead
  {
  public:
    /// The owner keeps this many batches, which must outlive the object.
    static constexpr int slots = 6;

    /// `fill` overwrites the batch in a slot, and returns false if it is the last. If it throws, what it has filled so far is the last.
    explicit ReadAhead(std::function<bool(int slot)> fill);
    ~ReadAhead();
    ReadAhead(const ReadAhead&) = delete;
    ReadAhead& operator=(const ReadAhead&) = delete;

    /// Gives up the current batch, and returns the slot of the next. After the last it returns -1, or throws what `fill` threw.
    [[nodiscard]] int next();

  private:
    class Ring;
    std::unique_ptr<Ring> ring_;
  };
}
