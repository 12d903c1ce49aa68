# The simulator also makes the example studies, so it is built with or without the tests.
add_library(simulator STATIC simulator/InventedPathways.cpp simulator/Simulator.cpp simulator/StudyFiles.cpp)
target_include_directories(simulator PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(simulator PUBLIC diffquant_io)
add_executable(simulate_study simulator/SimulateStudy.cpp)
target_link_libraries(simulate_study PRIVATE simulator)

if(NOT DIFFQUANT_TESTS)
  return()
endif()

find_package(GTest CONFIG REQUIRED)
include(GoogleTest)
get_filename_component(default_shared ${PROJECT_SOURCE_DIR}/../shared ABSOLUTE)
set(DIFFQUANT_SHARED ${default_shared} CACHE PATH "Real studies and the R packages' results; tests that need them skip without")

set(CMAKE_POSITION_INDEPENDENT_CODE OFF) # it means other flags for a library than for a program, and these share a precompiled header
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
compile_together(test_support)
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC simulator diffquant_run GTest::gtest_main Eigen3::Eigen PRIVATE ZLIB::ZLIB)
target_compile_options(test_support PUBLIC -O1) # tests spend longer compiling than running
target_precompile_headers(test_support PRIVATE <algorithm> <cmath> <functional> <map> <numeric> <optional> <span> <fmt/format.h> <gtest/gtest.h>)
set_source_files_properties(support/Reference.cpp PROPERTIES COMPILE_DEFINITIONS DIFFQUANT_SHARED="${DIFFQUANT_SHARED}")

# `ctest -L quick` runs the tests that need no browser, R, Node.js or installation; `-L shared` those on the real studies.
# One executable per folder: unit/methods/tmt becomes unit_methods_tmt.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} unit/*.cpp reference/*.cpp)
if(NOT DIFFQUANT_WITH_OPENMS)
  list(FILTER test_sources EXCLUDE REGEX "^reference/openms/")
endif()
option(DIFFQUANT_PROPERTY_TESTS "Build the tests that need RapidCheck" ON)
if(NOT DIFFQUANT_PROPERTY_TESTS)
  list(FILTER test_sources EXCLUDE REGEX "^unit/properties/")
endif()
add_custom_target(unit_tests)
list(TRANSFORM test_sources REPLACE "/[^/]*$" "" OUTPUT_VARIABLE test_folders)
list(REMOVE_DUPLICATES test_folders)
foreach(folder IN LISTS test_folders)
  string(REPLACE "/" "_" target ${folder})
  set(sources ${test_sources})
  list(FILTER sources INCLUDE REGEX "^${folder}/[^/]*$")
  add_executable(${target} ${sources})
  compile_together(${target})
  target_link_libraries(${target} PRIVATE test_support)
  target_precompile_headers(${target} REUSE_FROM test_support)
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  set(label shared)
  if(target MATCHES "^unit_")
    set(label quick)
    add_dependencies(unit_tests ${target})
  endif()
  gtest_discover_tests(${target} TEST_PREFIX ${target}. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES DISCOVERY_TIMEOUT 60
    PROPERTIES LABELS ${label})
endforeach()
if(DIFFQUANT_PROPERTY_TESTS)
  find_package(rapidcheck CONFIG REQUIRED)
  target_link_libraries(unit_properties PRIVATE rapidcheck)
endif()
set_source_files_properties(unit/run/AbilitiesTest.cpp PROPERTIES COMPILE_DEFINITIONS DIFFQUANT_DOCS="${PROJECT_SOURCE_DIR}/docs")
target_link_libraries(unit_api PRIVATE diffquant)
target_link_libraries(unit_report PRIVATE diffquant_report GTest::gmock)

# Built on demand, by fuzz/run.sh and bench/run.sh. They are always declared, so that clang-tidy sees them.
add_executable(fuzz_parsers EXCLUDE_FROM_ALL fuzz/FuzzParsers.cpp)
target_link_libraries(fuzz_parsers PRIVATE simulator diffquant_run PkgConfig::libzip)
target_link_options(fuzz_parsers PRIVATE -fsanitize=fuzzer)
if(DIFFQUANT_WITH_OPENMS)
  find_package(benchmark CONFIG REQUIRED)
  add_executable(bench_stages EXCLUDE_FROM_ALL bench/Stages.cpp)
  target_link_libraries(bench_stages PRIVATE simulator diffquant_openms benchmark::benchmark)
endif()

# Never built here (tools/test_install.py does that); the target tells clang-tidy how to compile it.
add_executable(consumer EXCLUDE_FROM_ALL consumer/Consumer.cpp)
target_link_libraries(consumer PRIVATE diffquant)

if(DIFFQUANT_WITH_OPENMS)
  target_link_libraries(reference_openms PRIVATE diffquant_openms)
  set_target_properties(reference_openms PROPERTIES DISABLE_PRECOMPILE_HEADERS ON) # Qt asks for other flags
endif()

add_subdirectory(tools)
