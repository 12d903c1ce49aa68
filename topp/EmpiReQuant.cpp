// Tests proteins by their peptides' fold changes, against the noise seen among replicates. Manual: docs/EmpiReQuant.md.

#include "Frame.h"

int main(int argc, const char** argv)
{
  return DiffQuant::runStatisticsTool("EmpiReQuant", argc, argv);
}
