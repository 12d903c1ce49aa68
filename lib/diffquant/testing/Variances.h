#pragma once

#include <diffquant/base/Option.h>

namespace DiffQuant
{
  enum class Variances
  {
    Equal, ///< All samples scatter alike, and all visits of a subject are equally alike.
    Auto   ///< Unless the study shows otherwise: see OwnVariances.h.
  };

  [[nodiscard]] inline Option bindVariances(Variances& variances)
  {
    return Option::choice("variances", variances, {{"auto", Variances::Auto}, {"equal", Variances::Equal}},
                          "'auto' allows for unequal variances among conditions or repeated visits, where the data show them. 'equal' "
                          "pools one variance over all samples.")
        .scoped(Option::Scope::Analysis);
  }
}
