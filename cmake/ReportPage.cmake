# Makes ReportPage.cpp: the page of the report, with Vega embedded.
find_path(DIFFQUANT_VEGA vega-view.min.js PATHS /usr/share/javascript/vega REQUIRED DOC "The folder of Vega 5's modules (libjs-vega)")
find_file(DIFFQUANT_VEGA_LICENCE copyright PATHS /usr/share/doc/libjs-vega NO_DEFAULT_PATH REQUIRED DOC "Vega's licence notice")
file(GLOB page_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/share/report/*)
set(embed_report ${PROJECT_SOURCE_DIR}/cmake/EmbedReport.cmake)
add_custom_command(OUTPUT ReportPage.cpp
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}/share/report -DVEGA=${DIFFQUANT_VEGA} -DLICENCE=${DIFFQUANT_VEGA_LICENCE}
    -DOUTPUT=ReportPage.cpp -P ${embed_report}
  DEPENDS ${page_sources} ${embed_report} ${DIFFQUANT_VEGA}/vega-view.min.js VERBATIM)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/ReportPage.cpp PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
