// Tests proteins of isobaric studies with the linear mixed models of MSstatsTMT. Manual: docs/TMTMixedModel.md.

#include "Frame.h"

int main(int argc, const char** argv)
{
  return DiffQuant::runStatisticsTool("TMTMixedModel", argc, argv);
}
