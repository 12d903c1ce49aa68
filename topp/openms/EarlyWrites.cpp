#include "EarlyWrites.h"

#include <diffquant/base/Error.h>

#include <OpenMS/DATASTRUCTURES/DataValue.h>
#include <OpenMS/DATASTRUCTURES/Param.h>
#include <OpenMS/FORMAT/ParamXMLFile.h>

#include <filesystem>

#include <span>

namespace DiffQuant
{
  namespace
  {
    struct Argument
    {
      std::string option; ///< Without the dash.
      std::string value;
    };

    void addIniFile(const std::string& path, std::vector<Argument>& arguments)
    {
      OpenMS::Param ini;
      try
      {
        if (std::filesystem::is_regular_file(path)) OpenMS::ParamXMLFile().load(path, ini);
      }
      catch (const std::exception&)
      {
        return; // TOPPBase reports it
      }
      for (auto entry = ini.begin(); entry != ini.end(); ++entry)
      {
        const OpenMS::DataValue value(entry->value);
        if (value.valueType() != OpenMS::DataValue::STRING_LIST) arguments.push_back({entry->name, entry->value.toString()});
        else
          for (const auto& element : value.toStringList()) arguments.push_back({entry->name, element});
      }
    }

    std::vector<Argument> listArguments(int argc, const char** argv)
    {
      std::vector<Argument> arguments;
      std::string option;
      for (const std::string_view word : std::span(argv, argc).subspan(1))
      {
        if (word.starts_with('-')) option = word.substr(1);
        else arguments.push_back({option, std::string(word)});
      }
      for (const Argument& argument : std::vector(arguments))
        if (argument.option == "ini") addIniFile(argument.value, arguments);
      return arguments;
    }
  }

  void refuseEarlyOverwrites(int argc, const char** argv)
  {
    const std::vector<Argument> arguments = listArguments(argc, argv);
    for (const Argument& written : arguments)
    {
      std::error_code ignored;
      if ((written.option != "log" && written.option != "write_ini") || !std::filesystem::is_regular_file(written.value, ignored)) continue;
      for (const Argument& other : arguments)
      {
        const bool updates_ini = written.option == "write_ini" && other.option == "ini";
        if (other.option != written.option && !updates_ini && std::filesystem::equivalent(written.value, other.value, ignored))
          throw Error(Fault::BadOption, "-{} and -{} name the same file, {}. Give the output a name of its own.", written.option,
                      other.option, written.value);
      }
    }
  }
}
