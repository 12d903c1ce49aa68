#include "ToolDescriptor.h"

#include <diffquant/base/Error.h>
#include <diffquant/io/text/OutputFile.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace DiffQuant
{
  namespace
  {
    namespace fs = std::filesystem;

    /// While it lives, OpenMS lists the tool among its own.
    class Listing
    {
    public:
      Listing(const std::string& tool, const std::string& parent) : folder_(parent + "/.ttd-XXXXXX")
      {
        if (mkdtemp(folder_.data()) == nullptr)
          throw Error(Fault::CannotWrite, "Cannot write into {}. Give -write_ctd a folder that exists and may be written to.", parent);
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

    /// OpenMS leaves the category of another project's tool empty.
    void fillCategory(const std::string& path)
    {
      std::ostringstream content;
      content << std::ifstream(path).rdbuf();
      std::string text = content.str();
      const std::string_view empty = R"(category="")";
      const std::size_t at = text.find(empty);
      if (at == std::string::npos) return;
      OutputFile out(path);
      out << text.insert(at + empty.size() - 1, "Quantitation");
      out.commit();
    }
  }

  int writeToolDescriptor(const std::string& tool, const std::string& folder, const std::function<int()>& topp_main)
  {
    const Listing listing(tool, folder);
    const int code = topp_main();
    if (code == 0) fillCategory(fmt::format("{}/{}.ctd", folder, tool));
    return code;
  }

  std::string manualFolder()
  {
    std::error_code ignored;
    const fs::path installed = fs::read_symlink("/proc/self/exe", ignored).parent_path().parent_path() / "share/doc/diffquant/docs";
    return fs::is_directory(installed, ignored) ? installed.string() : "the folder docs/ of DiffQuant's source";
  }
}
