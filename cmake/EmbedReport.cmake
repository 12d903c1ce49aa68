# Joins the report's HTML, CSS and JavaScript with Vega into one page, and writes it as the C++ source that defines report/Page.h.
# Run with -P and SOURCE (share/report), VEGA (npm's bundle, or one of Debian's modules), LICENCE (Vega's notice) and OUTPUT.
# Without VEGA, the page is empty.
set(head "#include <diffquant/report/Page.h>\nusing namespace std::literals;\nnamespace DiffQuant::Report {\n")
if(NOT VEGA)
  file(WRITE ${OUTPUT} "${head}const std::string_view page_before_data;\nconst std::string_view page_after_data;\n}\n")
  return()
endif()

# Debian ships Vega as separate AMD modules, without the bundle. Each comes after those that it needs.
set(modules util canvas event-selector statistics time format loader dataflow expression scale scenegraph selection functions runtime
  parser view transforms view-transforms encode)
set(scripts data dom names plot charts placement limits table thresholds verdicts labels volcano proteins results basis sets clusters across
  abundance features site protein quality facility model planning record main)

file(READ ${SOURCE}/modules.js vega)
get_filename_component(folder ${VEGA} DIRECTORY)
list(TRANSFORM modules PREPEND vega-)
if(VEGA MATCHES "/vega\\.min\\.js$")
  set(modules vega)
endif()
foreach(module IN LISTS modules)
  file(READ ${folder}/${module}.min.js code)
  string(REGEX REPLACE "//# sourceMappingURL=[^\n]*" "" code "${code}")
  string(APPEND vega "\nexpectModule(\"${module}\");\n${code}")
endforeach()
foreach(name IN LISTS scripts)
  file(READ ${SOURCE}/${name}.js code)
  string(APPEND script "${code}\n")
endforeach()
string(TOLOWER "${vega}${script}" code)
if(code MATCHES "</script|<!--")
  message(FATAL_ERROR "A script of the report contains '${CMAKE_MATCH_0}', which would break the page.")
endif()

file(READ ${SOURCE}/report.css style)
file(READ ${LICENCE} licence)
string(REPLACE "&" "&amp;" licence "${licence}")
string(REPLACE "<" "&lt;" licence "${licence}")
set(data ")page\"sv;\nconst std::string_view page_after_data = R\"page(") # ends one literal and begins the other
file(READ ${SOURCE}/report.html page)
string(CONFIGURE "${page}" page @ONLY)
file(WRITE ${OUTPUT} "${head}const std::string_view page_before_data = R\"page(${page})page\"sv;\n}\n")
