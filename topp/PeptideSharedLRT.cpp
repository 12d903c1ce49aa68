// Tests proteins on all their peptides, shared ones included. Manual: docs/PeptideSharedLRT.md.

#include "Frame.h"

int main(int argc, const char** argv)
{
  return DiffQuant::runStatisticsTool("PeptideSharedLRT", argc, argv);
}
