# What workflow systems need, generated from the tools themselves. It joins the files of Examples.cmake.
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
set(python ${Python3_EXECUTABLE} -B)
file(MAKE_DIRECTORY ${share}/ctd ${share}/workflows/cwl ${share}/workflows/toppas)

set(descriptors)
foreach(tool IN LISTS DIFFQUANT_TOOLS)
  file(CONFIGURE OUTPUT ${share}/ttd/${tool}.ttd
    CONTENT "<ttd><tool status=\"internal\"><name>${tool}</name><category>Quantitation</category><type/></tool></ttd>\n")
  add_custom_command(OUTPUT ${share}/ctd/${tool}.ctd ${share}/workflows/cwl/${tool}.cwl
    COMMAND ${tool} -write_ctd ${share}/ctd
    COMMAND ${python} ${workflows}/cwl/ctd_to_cwl.py ${share}/ctd/${tool}.ctd ${share}/workflows/cwl/${tool}.cwl
    DEPENDS ${tool} ${workflows}/cwl/ctd_to_cwl.py VERBATIM)
  list(APPEND descriptors ${share}/ctd/${tool}.ctd)
endforeach()

# From 3.6 on, OpenMS lists tools from such a file instead of the .ttd files.
list(TRANSFORM DIFFQUANT_TOOLS APPEND "\tQuantitation\n" OUTPUT_VARIABLE registry)
list(JOIN registry "" registry)
file(CONFIGURE OUTPUT ${share}/ttd/DiffQuant.tsv CONTENT "${registry}")

set(pipelines)
file(GLOB pipeline_names CONFIGURE_DEPENDS RELATIVE ${workflows} ${workflows}/toppas/*.toppas)
foreach(name IN LISTS pipeline_names)
  add_custom_command(OUTPUT ${share}/workflows/${name}
    COMMAND ${python} ${workflows}/toppas/add_options.py ${workflows}/${name} ${share}/ctd ${share}/workflows/${name}
    DEPENDS ${descriptors} ${workflows}/${name} ${workflows}/toppas/add_options.py VERBATIM)
  list(APPEND pipelines ${share}/workflows/${name})
endforeach()

configure_file(${workflows}/cwl/example.yml ${share}/workflows/cwl/example.yml COPYONLY)
add_custom_target(workflows ALL DEPENDS ${descriptors} ${pipelines})
add_dependencies(workflows examples)

# OpenMS 3.6 has lost the class that the hooks' symbols name.
if(OpenMS_VERSION VERSION_LESS 3.6)
  add_library(diffquant_toppas MODULE share/toppas/Hooks.cpp)
  target_link_libraries(diffquant_toppas PRIVATE OpenMS ${CMAKE_DL_LIBS})
  set_target_properties(diffquant_toppas PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/diffquant-toppas INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS diffquant_toppas DESTINATION lib/diffquant-toppas)
endif()
configure_file(share/toppas/diffquant-toppas.sh ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/diffquant-toppas COPYONLY)

find_path(DIFFQUANT_OPENMS_DATA CHEMISTRY/unimod.xml HINTS ${OPENMS_DATA_DIR} ENV OPENMS_DATA_PATH ${DIFFQUANT_OPENMS_INCLUDE}/..
  PATH_SUFFIXES share/openms share/OpenMS DOC "OpenMS's data folder, for the KNIME payload")
add_custom_target(knime_plugin
  COMMAND ${python} ${workflows}/knime/make_plugin.py ${PROJECT_BINARY_DIR} ${DIFFQUANT_OPENMS_DATA} ${PROJECT_BINARY_DIR}/knime VERBATIM)
add_dependencies(knime_plugin workflows)
