#pragma once

#include <OpenMS/APPLICATIONS/TOPPBase.h>

#include <concepts>

namespace DiffQuant
{
  using Citations = std::vector<OpenMS::Citation>;

  /// Makes the constructors of the abstract TOPPBase open to a test.
  struct ToppProbe : OpenMS::TOPPBase
  {
    using TOPPBase::TOPPBase;
    void registerOptionsAndFlags_() override;
    ExitCodes main_(int argc, const char** argv) override;
  };

  /// TOPPBase for a tool that is not OpenMS's own. Up to 3.5 it takes the argument `official`; 3.6 must be told not to look the tool up.
  template <typename Base = OpenMS::TOPPBase,
            bool takes_official = std::constructible_from<ToppProbe, std::string, std::string, bool, Citations>>
  class ForeignTopp : public Base
  {
  protected:
    ForeignTopp(const std::string& name, const std::string& description, const Citations& citations) requires takes_official
        : Base(name, description, false, citations)
    {}

    ForeignTopp(const std::string& name, const std::string& description, const Citations& citations) requires(!takes_official)
        : Base(name, description, citations, false)
    {}
  };
}
