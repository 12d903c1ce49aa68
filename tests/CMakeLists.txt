if(NOT DIFFQUANT_TESTS)
  return()
endif()

find_package(GTest CONFIG REQUIRED)
include(GoogleTest)
get_filename_component(default_shared ${PROJECT_SOURCE_DIR}/../shared ABSOLUTE)
set(DIFFQUANT_SHARED ${default_shared} CACHE PATH "Real studies and the R packages' results; tests that need them skip without")

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC diffquant_core GTest::gtest_main Eigen3::Eigen PRIVATE ZLIB::ZLIB)
target_compile_options(test_support PUBLIC -O1) # tests spend longer compiling than running
set_source_files_properties(support/Reference.cpp PROPERTIES COMPILE_DEFINITIONS DIFFQUANT_SHARED="${DIFFQUANT_SHARED}")

# One executable per folder: unit/methods/tmt becomes unit_methods_tmt.
file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} unit/*.cpp reference/*.cpp)
foreach(source IN LISTS test_sources)
  get_filename_component(folder ${source} DIRECTORY)
  string(REPLACE "/" "_" target ${folder})
  if(NOT TARGET ${target})
    add_executable(${target})
    target_link_libraries(${target} PRIVATE test_support)
    set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    gtest_discover_tests(${target} TEST_PREFIX ${target}. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)
  endif()
  target_sources(${target} PRIVATE ${source})
endforeach()
