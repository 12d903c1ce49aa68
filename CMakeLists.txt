cmake_minimum_required(VERSION 3.25)
project(DiffQuant VERSION 1.4.0 DESCRIPTION "Differential protein abundance for OpenMS" LANGUAGES C CXX)

option(DIFFQUANT_WITH_OPENMS "Build the TOPP tools, which need OpenMS" ON)
option(DIFFQUANT_PYTHON "Build the Python module, which needs nanobind" OFF)
option(DIFFQUANT_TESTS "Build the tests" OFF)
option(DIFFQUANT_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON) # for the Python module, and users' own shared libraries
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}") # -O3 costs build time in Eigen and Boost

# No fused multiply-add: results must not depend on the processor. Matrices are small, so threads go over proteins and not into Eigen.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -ffp-contract=off $<$<BOOL:${DIFFQUANT_WERROR}>:-Werror>)
add_compile_options($<$<PLATFORM_ID:Linux>:-fno-semantic-interposition>) # or position-independent code could inline no function
add_compile_definitions(EIGEN_DONT_PARALLELIZE)

if(NOT CMAKE_AR) # conda-forge's GCC brings no plain ar
  set(CMAKE_AR ${CMAKE_CXX_COMPILER_AR})
endif()

include(cmake/CompileTogether.cmake)

find_package(Boost 1.74 CONFIG REQUIRED)
find_package(Eigen3 CONFIG REQUIRED) # 3.4 or 5; no range covers both
find_package(FastFloat CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc i18n)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Snappy CONFIG REQUIRED)
find_package(XercesC REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip) # its CMake package demands command-line tools that Debian ships apart
pkg_check_modules(libzstd REQUIRED IMPORTED_TARGET libzstd)
pkg_check_modules(pcre2 REQUIRED IMPORTED_TARGET libpcre2-8)

if(DIFFQUANT_WITH_OPENMS)
  include(cmake/UseOpenMS.cmake)
endif()

add_subdirectory(lib)
add_subdirectory(topp)
if(DIFFQUANT_TESTS)
  enable_testing()
endif()
add_subdirectory(tests)
include(cmake/Examples.cmake)
if(DIFFQUANT_WITH_OPENMS)
  include(cmake/Workflows.cmake)
  include(cmake/Help.cmake)
endif()
include(cmake/Install.cmake)
