// diffquant-toppas preloads this into TOPPAS and ExecutePipeline, to extend functions of OpenMS that no setting reaches:
// they seek tools only beside their own executable, and rename every table, workbook and report to ".unknown".

#include <OpenMS/FORMAT/FileHandler.h>
#include <OpenMS/SYSTEM/File.h>

#include <dlfcn.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <type_traits>

namespace
{
  /// OpenMS's own version of a function defined below. The symbols are the same from OpenMS 2.6 to 3.2.
  template <typename Result, typename Argument = const OpenMS::String&>
  Result callOriginal(const char* symbol, std::type_identity_t<Argument> argument)
  {
    const auto original = reinterpret_cast<Result (*)(Argument)>(dlsym(RTLD_NEXT, symbol));
    if (original == nullptr) throw OpenMS::Exception::NotImplemented(__FILE__, __LINE__, symbol);
    return original(argument);
  }

  constexpr OpenMS::FileTypes::Type workbook = OpenMS::FileTypes::SIZE_OF_TYPE; ///< OpenMS has no type for one.

  bool isWorkbook(const std::string& path)
  {
    std::string start(49, ' '); // a zip file's header, and the name of its first part
    std::ifstream(path).read(start.data(), std::ssize(start));
    return start.starts_with("PK") && start.ends_with("[Content_Types].xml");
  }

  /// The tools that a pipeline starts must run unchanged. The launcher puts this library first in LD_PRELOAD.
  void stopPreloading()
  {
    const char* value = std::getenv("LD_PRELOAD");
    const std::string libraries = value == nullptr ? "" : value;
    if (libraries.starts_with("libdiffquant_toppas.so:")) setenv("LD_PRELOAD", libraries.substr(libraries.find(':') + 1).c_str(), 1);
  }
}

namespace OpenMS
{
  /// OpenMS 2.6 takes whatever follows the path in memory for a part of it, and so now and then finds none of its own tools.
  String File::getExecutablePath()
  {
    std::error_code error;
    const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", error);
    return error ? "" : program.parent_path().string() + "/";
  }

  String File::findSiblingTOPPExecutable(const String& toolName)
  {
    stopPreloading();
    if (const char* folder = std::getenv("DIFFQUANT_BIN"); folder != nullptr)
    {
      String ours = String(folder) + "/" + toolName;
      if (exists(ours)) return ours;
    }
    return callOriginal<String>("_ZN6OpenMS4File25findSiblingTOPPExecutableERKNS_6StringE", toolName);
  }

  FileTypes::Type FileHandler::getTypeByContent(const String& filename)
  {
    if (isWorkbook(filename)) return workbook;
    const auto type = callOriginal<FileTypes::Type>("_ZN6OpenMS11FileHandler16getTypeByContentERKNS_6StringE", filename);
    return type == FileTypes::UNKNOWN ? getTypeByFileName(filename) : type;
  }

  String FileTypes::typeToName(Type type)
  {
    return type == workbook ? "xlsx" : callOriginal<String, Type>("_ZN6OpenMS9FileTypes10typeToNameENS0_4TypeE", type);
  }
}
