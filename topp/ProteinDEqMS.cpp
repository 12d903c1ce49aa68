// Linear models with variances moderated by the peptide count. Manual: docs/ProteinDEqMS.md.

#include "Frame.h"

int main(int argc, const char** argv)
{
  return DiffQuant::runStatisticsTool("ProteinDEqMS", argc, argv);
}
