file(GLOB frame_sources CONFIGURE_DEPENDS frame/*.cpp)
add_library(diffquant_topp STATIC ${frame_sources})
target_compile_definitions(diffquant_topp PRIVATE DIFFQUANT_VERSION="${PROJECT_VERSION}")
target_include_directories(diffquant_topp PUBLIC frame)
target_link_libraries(diffquant_topp PUBLIC diffquant_run diffquant_openms diffquant_report)
target_link_libraries(diffquant_topp PUBLIC $<TARGET_NAME_IF_EXISTS:OpenMS::OpenMS_CLI>) # the home of TOPPBase from 3.6 on

# Each source file here is a tool.
file(GLOB tool_sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS tool_sources)
  get_filename_component(tool ${source} NAME_WE)
  add_executable(${tool} ${source})
  target_link_libraries(${tool} PRIVATE diffquant_topp)
  list(APPEND tools ${tool})
endforeach()
set(DIFFQUANT_TOOLS ${tools} PARENT_SCOPE)
