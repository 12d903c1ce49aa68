#include <diffquant/base/Limits.h>
#include <diffquant/io/parquet/Thrift.h>

#include <limits>

namespace DiffQuant::Parquet
{
  enum class ThriftValue::Type
  {
    True = 1, // a field's truth is its type; in a list it is a byte
    False,
    Byte,
    Int16,
    Int32,
    Int64,
    Double,
    Binary,
    List,
    Set,
    Map,
    Struct,
    Uuid
  };

  namespace
  {
    unsigned asElement(unsigned type)
    {
      return type == 1 || type == 2 ? 3 : type;
    }
  }

  ThriftValue::ThriftValue(Bytes& bytes) : bytes_(bytes), type_(Type::Struct) {}

  ThriftValue::ThriftValue(const ThriftValue& parent, unsigned type)
      : bytes_(parent.bytes_), type_(static_cast<Type>(type)), depth_(parent.depth_ + 1)
  {
    require(depth_ <= Limits::nesting, "the description nests too deeply");
  }

  void ThriftValue::take_(bool is_of_type)
  {
    require(is_of_type, "a field of the description has the wrong type");
    taken_ = true;
  }

  std::int64_t ThriftValue::integer()
  {
    take_(type_ >= Type::Byte && type_ <= Type::Int64);
    return type_ == Type::Byte ? bytes_.fixed<std::int8_t>() : bytes_.zigzag();
  }

  int ThriftValue::count()
  {
    const std::int64_t number = integer();
    require(number >= 0 && number <= std::numeric_limits<int>::max(), "a count is negative or too large");
    return static_cast<int>(number);
  }

  bool ThriftValue::flag()
  {
    take_(type_ == Type::True || type_ == Type::False);
    return type_ == Type::True;
  }

  std::string_view ThriftValue::text()
  {
    take_(type_ == Type::Binary);
    return bytes_.take(bytes_.varint());
  }

  void ThriftValue::fields(const FieldVisitor& visit)
  {
    take_(type_ == Type::Struct);
    std::int16_t id = 0;
    while (const unsigned head = bytes_.fixed<std::uint8_t>())
    {
      const unsigned step = head >> 4U;
      id = static_cast<std::int16_t>(step == 0 ? bytes_.zigzag() : id + static_cast<int>(step));
      ThriftValue field(*this, head & 0xFU);
      visit(id, field);
      field.skip_();
    }
  }

  void ThriftValue::elements(const std::function<void(ThriftValue&)>& visit)
  {
    take_(type_ == Type::List || type_ == Type::Set);
    const unsigned head = bytes_.fixed<std::uint8_t>();
    // Each element takes a byte at least, so a false number soon runs out of data.
    for (std::uint64_t left = head >> 4U == 15 ? bytes_.varint() : head >> 4U; left > 0; --left)
    {
      ThriftValue element(*this, asElement(head & 0xFU));
      visit(element);
      element.skip_();
    }
  }

  void ThriftValue::skipMap_()
  {
    std::uint64_t left = bytes_.varint();
    const unsigned types = left == 0 ? 0 : bytes_.fixed<std::uint8_t>();
    for (; left > 0; --left)
      for (const unsigned type : {types >> 4U, types & 0xFU}) ThriftValue(*this, asElement(type)).skip_();
  }

  void ThriftValue::skip_()
  {
    if (taken_) return;
    switch (type_)
    {
    case Type::True:
    case Type::False: return;
    case Type::Byte:
    case Type::Int16:
    case Type::Int32:
    case Type::Int64: return static_cast<void>(integer());
    case Type::Double: return static_cast<void>(bytes_.take(8));
    case Type::Uuid: return static_cast<void>(bytes_.take(16));
    case Type::Binary: return static_cast<void>(text());
    case Type::List:
    case Type::Set: return elements([](ThriftValue&) {});
    case Type::Map: return skipMap_();
    case Type::Struct: return fields([](int, ThriftValue&) {});
    }
    throw Damage("a field of the description has no known type");
  }
}
