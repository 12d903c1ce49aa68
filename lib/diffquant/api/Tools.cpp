#include <diffquant/api/Run.h>
#include <diffquant/base/Text.h>
#include <diffquant/run/Methods.h>

namespace DiffQuant::Api
{
  namespace
  {
    const std::map<Tool, std::string> tool_names{{Tool::ProteinDEqMS, "ProteinDEqMS"},
                                                 {Tool::TMTMixedModel, "TMTMixedModel"},
                                                 {Tool::EmpiReQuant, "EmpiReQuant"},
                                                 {Tool::PeptideSharedLRT, "PeptideSharedLRT"},
                                                 {Tool::PrecisionQuant, "PrecisionQuant"}};

    OptionInfo::Type typeOf(Option::Kind kind)
    {
      using Type = OptionInfo::Type;
      switch (kind)
      {
      case Option::Kind::Flag: return Type::Flag;
      case Option::Kind::Integer:
      case Option::Kind::Integers: return Type::Integer;
      case Option::Kind::Number:
      case Option::Kind::Numbers: return Type::Number;
      case Option::Kind::InputFile:
      case Option::Kind::InputFiles: return Type::Input;
      case Option::Kind::OutputFile: return Type::Output;
      case Option::Kind::Text:
      case Option::Kind::Texts: break;
      }
      return Type::Text;
    }

    OptionInfo describeOption(const Option& option)
    {
      return {.name = option.name,
              .type = typeOf(option.kind),
              .list = option.isList(),
              .takes_table = takesTable(option),
              .advanced = option.rare,
              .help = option.description,
              .defaults = option.defaults,
              .choices = option.allowed,
              .least = option.least,
              .most = option.most};
    }
  }

  std::unique_ptr<Method> methodOf(Tool tool)
  {
    return makeMethod(tool_names.contains(tool) ? tool_names.at(tool) : "");
  }

  OptionList bindAllOptions(Job& job, int& threads)
  {
    OptionList options = job.bindOptions();
    options.push_back(Option::of("threads", threads, "<n>", "Threads to use; 0 means all cores. The results do not depend on it."));
    return options;
  }

  bool takesTable(const Option& option)
  {
    return option.kind == Option::Kind::InputFile && findName(option.allowed, "tsv") >= 0;
  }

  std::vector<ToolInfo> tools()
  {
    std::vector<ToolInfo> all;
    for (const auto& [tool, name] : tool_names)
    {
      Job job(methodOf(tool));
      int threads = WorkScope::threads();
      ToolInfo& info = all.emplace_back(ToolInfo{tool, name, job.info().summary});
      for (const Option& option : bindAllOptions(job, threads)) info.options.push_back(describeOption(option));
    }
    return all;
  }
}
