#pragma once

#include <diffquant/io/parquet/Thrift.h>

#include <string>
#include <vector>

namespace DiffQuant::Parquet
{
  /// In the specification's order, as are the other enumerations.
  enum class Physical
  {
    Boolean,
    Int32,
    Int64,
    Int96,
    Float,
    Double,
    ByteArray,
    FixedByteArray
  };

  /// A leaf of the schema's tree: a column of numbers or texts.
  struct Leaf
  {
    std::string name; ///< The names of its structs and its own, with '.' between. A list adds none: intensities.label.
    Physical type = Physical::Boolean;
    bool is_unsigned = false;
    bool is_decimal = false;
    int width = 0; ///< In bytes, if they are of fixed length.
    int scale = 0; ///< The digits of a decimal after its point.

    // Each entry of a column has two levels (Melnik et al. 2010, Dremel).
    unsigned definition = 0; ///< The level of an entry that has a value.
    unsigned repetition = 0; ///< The lists that the leaf lies in. An entry of level 0 starts a row.
    unsigned element = 0;    ///< Below this definition level, the outermost list is empty or null.
    int list = -1;           ///< Is the same for the leaves of one outermost list.
  };

  /// From the list of SchemaElements.
  [[nodiscard]] std::vector<Leaf> readSchema(ThriftValue& elements);
}
