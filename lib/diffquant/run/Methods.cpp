// The one list of methods.

#include <diffquant/methods/deqms/Deqms.h>
#include <diffquant/methods/empire/Empire.h>
#include <diffquant/methods/pepa/Pepa.h>
#include <diffquant/methods/precision/Precision.h>
#include <diffquant/methods/tmt/Tmt.h>
#include <diffquant/run/Methods.h>

#include <stdexcept>

namespace DiffQuant
{
  std::vector<std::unique_ptr<Method>> makeMethods()
  {
    std::vector<std::unique_ptr<Method>> methods;
    methods.push_back(Deqms::makeTool());
    methods.push_back(Tmt::makeTool());
    methods.push_back(Empire::makeTool());
    methods.push_back(Pepa::makeTool());
    methods.push_back(Precision::makeTool());
    return methods;
  }

  std::unique_ptr<Method> makeMethod(std::string_view tool)
  {
    for (std::unique_ptr<Method>& method : makeMethods())
      if (method->info().name == tool) return std::move(method);
    throw std::invalid_argument("no such tool");
  }
}
