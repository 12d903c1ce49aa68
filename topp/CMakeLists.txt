# Each source file here is a program. It runs in the frame of openms/, as a TOPP tool, or else in that of plain/.
file(GLOB tool_sources CONFIGURE_DEPENDS *.cpp)
file(GLOB common_sources CONFIGURE_DEPENDS common/*.cpp)
add_library(diffquant_launcher STATIC ${common_sources})
target_include_directories(diffquant_launcher PUBLIC common)
target_link_libraries(diffquant_launcher PUBLIC diffquant_run)
compile_together(diffquant_launcher)

function(add_frame frame)
  file(GLOB sources CONFIGURE_DEPENDS ${frame}/*.cpp)
  add_library(frame_${frame} OBJECT ${sources})
  target_link_libraries(frame_${frame} PUBLIC diffquant_launcher ${ARGN})
  compile_together(frame_${frame})
endfunction()

add_frame(plain)
set(frame frame_plain)
if(DIFFQUANT_WITH_OPENMS)
  add_frame(openms diffquant_openms $<TARGET_NAME_IF_EXISTS:OpenMS::OpenMS_CLI>) # the home of TOPPBase from 3.6 on
  set(frame frame_openms)
endif()

foreach(source IN LISTS tool_sources)
  get_filename_component(tool ${source} NAME_WE)
  list(APPEND tools ${tool})
  add_library(${tool}_main OBJECT ${source})
  target_link_libraries(${tool}_main PRIVATE diffquant_launcher)
  add_executable(${tool})
  target_link_libraries(${tool} PRIVATE ${tool}_main ${frame})

  # The tests compare the two frames.
  if(DIFFQUANT_WITH_OPENMS AND DIFFQUANT_TESTS)
    add_executable(${tool}_plain)
    target_link_libraries(${tool}_plain PRIVATE ${tool}_main frame_plain)
    set_target_properties(${tool}_plain PROPERTIES OUTPUT_NAME ${tool} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/plain/bin)
  endif()
endforeach()
set(DIFFQUANT_TOOLS ${tools} PARENT_SCOPE)
