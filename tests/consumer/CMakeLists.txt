# A project of its own, which tests/tools/test_install.py builds against an installed DiffQuant.
cmake_minimum_required(VERSION 3.25)
project(Consumer LANGUAGES CXX)
option(WITH_OPENMS "Hand DiffQuant a ConsensusMap" OFF)

add_executable(consumer Consumer.cpp)
if(WITH_OPENMS)
  find_package(DiffQuant 1.0 REQUIRED COMPONENTS OpenMS)
  target_compile_definitions(consumer PRIVATE WITH_OPENMS)
  target_link_libraries(consumer PRIVATE DiffQuant::OpenMS)
else()
  find_package(DiffQuant 1.0 REQUIRED)
  target_link_libraries(consumer PRIVATE DiffQuant::DiffQuant)
endif()
