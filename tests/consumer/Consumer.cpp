// consumer TOOL INPUT DESIGN FOLDER [NAME VALUE]... uses all of the installed interface, as release 1.0 has it. It must always compile.

#include <DiffQuant/DiffQuant.h>
#ifdef WITH_OPENMS
#include <DiffQuant/ConsensusMap.h>
#include <OpenMS/FORMAT/ConsensusXMLFile.h>
#include <OpenMS/KERNEL/ConsensusMap.h>
#endif

#include <iostream>

namespace Api = DiffQuant::Api;

namespace
{
  template <typename... Cells>
  void print(const Cells&... cells)
  {
    std::cout.precision(10);
    ((std::cout << cells << '\t'), ...) << '\n';
  }

  void run(const std::vector<std::string>& arguments)
  {
    const std::map<std::string, Api::Tool> tools{{"ProteinDEqMS", Api::Tool::ProteinDEqMS},
                                                 {"TMTMixedModel", Api::Tool::TMTMixedModel},
                                                 {"EmpiReQuant", Api::Tool::EmpiReQuant},
                                                 {"PeptideSharedLRT", Api::Tool::PeptideSharedLRT},
                                                 {"PrecisionQuant", Api::Tool::PrecisionQuant}};
    Api::Options options;
    for (std::size_t i = 4; i + 1 < arguments.size(); i += 2) options.emplace(arguments[i], arguments[i + 1]);
#ifdef WITH_OPENMS
    OpenMS::ConsensusMap input;
    OpenMS::ConsensusXMLFile().load(arguments.at(1), input);
#else
    const std::string& input = arguments.at(1);
#endif
    const Api::Outcome outcome = Api::analyse(tools.at(arguments.at(0)), input, arguments.at(2), options);
    outcome.writeCsv(arguments.at(3) + "/library.csv");
    outcome.writeAbundances(arguments.at(3) + "/library-abundances.csv");
    print("version", Api::version());
    for (const Api::Message& message : outcome.messages()) print(message.warning ? "warning" : "info", message.text);
    for (const Api::Row& row : outcome.rows())
      print("row", row.protein, row.label, row.log2fc, row.se, row.df, row.pvalue, row.adjusted_pvalue, row.issue, row.statistic,
            row.ci_low, row.ci_high, row.features, row.n_numerator, row.n_denominator, row.method, row.flags, row.gene, row.description);
  }
}

int main(int argc, char** argv)
{
  try
  {
    run({argv + 1, argv + argc});
    return 0;
  }
  catch (const Api::Error& error)
  {
    std::cerr << error.what() << '\n';
    return error.exitCode();
  }
  catch (const std::exception& error)
  {
    std::cerr << error.what() << '\n';
    return 99;
  }
}
