#pragma once

#include <diffquant/io/parquet/Bytes.h>

#include <functional>

namespace DiffQuant::Parquet
{
  /// One value in Thrift's compact protocol, in which Parquet describes itself. A value that nobody asks for is passed over.
  /// Asking for another type than it has is Damage.
  class ThriftValue
  {
  public:
    using FieldVisitor = std::function<void(int id, ThriftValue&)>;

    /// The struct that the bytes begin with.
    explicit ThriftValue(Bytes& bytes);

    [[nodiscard]] std::int64_t integer();
    /// An integer that must lie between 0 and 2^31.
    [[nodiscard]] int count();
    [[nodiscard]] bool flag();
    [[nodiscard]] std::string_view text();
    void fields(const FieldVisitor& visit);
    void elements(const std::function<void(ThriftValue&)>& visit);

  private:
    enum class Type;

    ThriftValue(const ThriftValue& parent, unsigned type);
    void take_(bool is_of_type);
    void skip_();
    void skipMap_();

    Bytes& bytes_;
    Type type_;
    int depth_ = 0;
    bool taken_ = false;
  };
}
