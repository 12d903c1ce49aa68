// Weighted and censored linear models that use the missing values. Manual: docs/PrecisionQuant.md.

#include "Frame.h"

int main(int argc, const char** argv)
{
  return DiffQuant::runStatisticsTool("PrecisionQuant", argc, argv);
}
