#include "ToolDescriptor.h"

#include "Launcher.h"

#include <diffquant/base/Error.h>
#include <diffquant/io/text/OutputFile.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sstream>

namespace DiffQuant
{
  namespace
  {
    namespace fs = std::filesystem;

    /// While it lives, OpenMS up to 3.5 lists the tool among its own. Later versions describe a tool without that.
    class Listing
    {
    public:
      Listing(const std::string& tool, const std::string& option, const std::string& parent) : folder_(parent + "/.ttd-XXXXXX")
      {
        if (mkdtemp(folder_.data()) == nullptr)
          throw Error(Fault::CannotWrite, "Cannot write into {}. Give {} a folder that exists and may be written to.", parent, option);
        std::ofstream(folder_ + "/tool.ttd") << fmt::format(
            R"(<ttd><tool status="internal"><name>{}</name><category>Quantitation</category><type/></tool></ttd>)", tool);
        setenv("OPENMS_TTD_INTERNAL_PATH", folder_.c_str(), 1);
      }

      ~Listing()
      {
        std::error_code ignored;
        fs::remove_all(folder_, ignored);
      }

      Listing(const Listing&) = delete;
      Listing& operator=(const Listing&) = delete;

    private:
      std::string folder_;
    };

    /// Sets the first attribute of that name.
    void setAttribute(std::string& xml, const std::string& name, std::string_view value)
    {
      const std::size_t at = xml.find(" " + name + "=\"");
      if (at == std::string::npos) return;
      const std::size_t start = xml.find('"', at) + 1;
      xml.replace(start, xml.find('"', start) - start, value);
    }

    /// OpenMS leaves the category of another project's tool empty, and from 3.1 on links to a page that only its own tools have.
    void correctCtd(const std::string& path)
    {
      std::ostringstream content;
      content << std::ifstream(path).rdbuf();
      std::string text = content.str();
      setAttribute(text, "category", "Quantitation");
      setAttribute(text, "docurl", "");
      OutputFile out(path);
      out << text;
      out.commit();
    }
  }

  bool asksForDescriptor(const std::string& word)
  {
    return word == "-write_ctd" || (word.starts_with("-write_") && (word.ends_with("_cwl") || word.ends_with("_json")));
  }

  int writeToolDescriptor(const std::string& tool, const std::string& option, const std::string& folder,
                          const std::function<int()>& topp_main)
  {
    const Listing listing(tool, option, folder);
    const int code = topp_main();
    if (code == 0 && option == "-write_ctd") correctCtd(fmt::format("{}/{}.ctd", folder, tool));
    return code;
  }

  int printHelpWithOurManual(const std::function<int()>& topp_main)
  {
    std::ostringstream printed;
    std::streambuf* const terminal = std::cerr.rdbuf(printed.rdbuf());
    const int code = topp_main();
    std::cerr.rdbuf(terminal);
    std::string help = printed.str();
    const std::size_t link = help.find("Full documentation:");
    const std::size_t end = help.rfind('\n', help.find("Version:", link)); // a narrow terminal breaks the link into lines
    if (link < end && end != std::string::npos) help.replace(link, end - link, fmt::format("The manual is in {}.", manualFolder()));
    std::cerr << help;
    return code;
  }
}
