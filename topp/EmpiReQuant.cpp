// EmpiReQuant: tests proteins by their peptides' fold changes, against the noise seen among replicates. See docs/EmpiReQuant.md.

#include "StatisticsTool.h"

#include <diffquant/io/Cells.h>
#include <diffquant/methods/empire/Empire.h>
#include <diffquant/model/Error.h>

namespace DiffQuant
{
  namespace
  {
    const Choices<Empire::Method> methods{{"calibrated", Empire::Method::Calibrated}, {"published", Empire::Method::Published}};

    /// The option is text because a TOPP number cannot be left unset.
    std::optional<double> parseShift(const std::string& text)
    {
      if (text.empty()) return std::nullopt;
      double shift = 0;
      if (!parseNumber(text, shift))
        throw Error(Fault::BadOption, "-shift is '{}', which is no number. Give a log2 ratio such as 0.5.", text);
      return shift;
    }

    class EmpiReQuant : public StatisticsTool
    {
    public:
      EmpiReQuant()
          : StatisticsTool(
                "EmpiReQuant", "Tests proteins by their peptides' fold changes, against the noise seen among replicates (MS-EmpiRe).",
                {{"Ammar C, Gruber M, Csaba G, Zimmer R",
                  "MS-EmpiRe Utilizes Peptide-level Noise Distributions for Ultra-sensitive Detection of Differentially Expressed Proteins",
                  "Mol Cell Proteomics 2019; 18(9): 1880-1892", "10.1074/mcp.RA119.001509"}},
                Empire::Options().min_values)
      {}

    private:
      void registerMethodOptions_() override
      {
        registerChoice_("method", methods,
                        "'calibrated' holds its error rate among biological replicates. 'published' reproduces the paper and does not.");
        registerStringOption_("shift", "<log2>", "",
                              "Subtract this from the numerator's samples in place of the estimated shift between two conditions. "
                              "Replicates are first levelled with the first sample of their condition.",
                              false, true);
      }

      Analysis analyse_(Job job, RunLog& log) override
      {
        const Empire::Options options{getChoice_("method", methods), job.normalization, parseShift(getStringOption_("shift")),
                                      job.min_values, job.prepare.min_features};
        Analysis analysis{prepareStudy(std::move(job.measurements), job.design, job.prepare, log)};
        analysis.results = Empire::analyse(analysis.study.experiment, analysis.study.design, job.contrasts, options, log);
        return analysis;
      }
    };
  }
}

int main(int argc, const char** argv)
{
  return DiffQuant::EmpiReQuant().run(argc, argv);
}
