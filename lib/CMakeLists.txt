# The statistics: no files, no OpenMS.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS
  diffquant/stats/*.cpp diffquant/base/*.cpp diffquant/model/*.cpp diffquant/design/*.cpp diffquant/prepare/*.cpp
  diffquant/quantify/*.cpp diffquant/testing/*.cpp diffquant/methods/*.cpp diffquant/review/*.cpp diffquant/sets/*.cpp)
add_library(diffquant_core STATIC ${core_sources})
target_include_directories(diffquant_core PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_link_libraries(diffquant_core PUBLIC fmt::fmt OpenMP::OpenMP_CXX
  PRIVATE PkgConfig::pcre2 "$<BUILD_INTERFACE:Boost::headers;Eigen3::Eigen;FastFloat::fast_float>")

# Readers and writers.
file(GLOB_RECURSE io_sources CONFIGURE_DEPENDS diffquant/io/*.cpp)
list(FILTER io_sources EXCLUDE REGEX "/io/openms/[^/]*$")
add_library(diffquant_io STATIC ${io_sources})
target_link_libraries(diffquant_io PUBLIC diffquant_core
  PRIVATE ICU::i18n ICU::uc PkgConfig::libzip PkgConfig::libzstd Snappy::snappy XercesC::XercesC ZLIB::ZLIB)

# The HTML report.
include(${PROJECT_SOURCE_DIR}/cmake/ReportPage.cmake)
file(GLOB report_sources CONFIGURE_DEPENDS diffquant/report/*.cpp)
add_library(diffquant_report STATIC ${report_sources} ReportPage.cpp)
target_link_libraries(diffquant_report PUBLIC diffquant_core PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# The options and the steps from input to outputs, for the tools and the installed interface alike.
file(GLOB run_sources CONFIGURE_DEPENDS diffquant/run/*.cpp)
add_library(diffquant_run STATIC ${run_sources})
target_link_libraries(diffquant_run PUBLIC diffquant_io diffquant_report)
target_compile_definitions(diffquant_run PRIVATE DIFFQUANT_VERSION="${PROJECT_VERSION}")

# The installed interface: include/ holds the only headers that other programs see.
add_library(diffquant STATIC diffquant/api/DiffQuant.cpp diffquant/api/Outcome.cpp diffquant/api/Tools.cpp)
target_include_directories(diffquant PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(diffquant INTERFACE cxx_std_17)
target_link_libraries(diffquant PRIVATE diffquant_run)

foreach(target diffquant_core diffquant_io diffquant_report diffquant_run diffquant)
  compile_together(${target})
endforeach()

# The one part of the library that includes OpenMS.
if(DIFFQUANT_WITH_OPENMS)
  file(GLOB openms_sources CONFIGURE_DEPENDS diffquant/io/openms/*.cpp)
  add_library(diffquant_openms STATIC ${openms_sources})
  compile_together(diffquant_openms)
  target_link_libraries(diffquant_openms PUBLIC diffquant_io OpenMS)
  add_library(diffquant_consensus STATIC diffquant/api/ConsensusMap.cpp)
  target_link_libraries(diffquant_consensus PUBLIC diffquant OpenMS PRIVATE diffquant_openms)
endif()

if(DIFFQUANT_PYTHON)
  add_subdirectory(python)
endif()
