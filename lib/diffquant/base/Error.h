#pragma once

#include <fmt/format.h>

#include <stdexcept>

namespace DiffQuant
{
  /// The kinds of failure. Each value is the exit code that TOPP tools use for it.
  enum class Fault
  {
    FileNotFound = 1,
    FileNotReadable = 2,
    FileCorrupt = 3,
    FileEmpty = 4,
    CannotWrite = 5,
    BadOption = 6,
    MissingOption = 7,
    NoMemory = 8,
    IncompatibleData = 11,
    Internal = 12
  };

  /// A fault of the input or the options. The message tells a biologist where, what was found and what to do.
  class Error : public std::runtime_error
  {
  public:
    template <typename... Arguments>
    Error(Fault fault, fmt::format_string<Arguments...> message, Arguments&&... arguments)
        : std::runtime_error(fmt::format(message, std::forward<Arguments>(arguments)...)), fault_(fault)
    {}

    [[nodiscard]] Fault fault() const { return fault_; }

  private:
    Fault fault_;
  };

  /// Any exception, as a user is told of it.
  [[nodiscard]] Error explainFailure(const std::exception& failure);
}
