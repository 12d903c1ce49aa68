#include <diffquant/base/Error.h>
#include <diffquant/io/text/Cells.h>
#include <diffquant/methods/empire/Empire.h>
#include <diffquant/run/Method.h>

namespace DiffQuant
{
  namespace
  {
    const Choices<Empire::Variant> methods{{"calibrated", Empire::Variant::Calibrated}, {"published", Empire::Variant::Published}};

    /// The option is text because a TOPP number cannot be left unset.
    std::optional<double> parseShift(const std::string& text)
    {
      if (text.empty()) return std::nullopt;
      double shift = 0;
      if (!parseNumber(text, shift))
        throw Error(Fault::BadOption, "-shift is '{}', which is no number. Give a log2 ratio such as 0.5.", text);
      return shift;
    }

    Analysis analyse(Job job, const Settings& settings, RunLog& log)
    {
      const Empire::Options options{settings.choice("method", methods), job.normalization, parseShift(settings.text("shift")),
                                    job.min_values, job.prepare.min_features};
      Analysis analysis{prepareStudy(std::move(job.measurements), job.design, job.prepare, log)};
      analysis.results = Empire::analyse(analysis.study.experiment, analysis.study.design, job.contrasts, options, log);
      return analysis;
    }
  }

  Method empireQuant()
  {
    Options options{
        Option::choice("method", methods,
                       "'calibrated' holds its error rate among biological replicates. 'published' reproduces the paper and does not."),
        Option::text("shift", "<log2>", "",
                     "Subtract this from the numerator's samples in place of the estimated shift between two conditions. "
                     "Replicates are first levelled with the first sample of their condition.")
            .advanced()};
    return {"EmpiReQuant", std::move(options), analyse, Empire::Options().min_values};
  }
}
