# The programs, one CTest test per file. A file whose tests all skip ends with 77 (conftest.py).
if(DEFINED ENV{CONDA_PREFIX} AND NOT DIFFQUANT_WITH_OPENMS)
  find_program(DIFFQUANT_PYTEST pytest PATHS $ENV{CONDA_PREFIX}/bin NO_DEFAULT_PATH)
endif()
find_program(DIFFQUANT_PYTEST NAMES pytest-3 pytest REQUIRED)

file(GLOB tool_tests CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS tool_tests)
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME tools.${name} COMMAND ${DIFFQUANT_PYTEST} -q -rsfE -p no:cacheprovider ${script})
  set_tests_properties(tools.${name} PROPERTIES SKIP_RETURN_CODE 77
    ENVIRONMENT "DIFFQUANT_BUILD=${PROJECT_BINARY_DIR};DIFFQUANT_SHARED=${DIFFQUANT_SHARED};PYTHONDONTWRITEBYTECODE=1")
  # A file is quick unless it names a fixture, mark or helper that brings a browser, R, Node.js, LibreOffice or an installation.
  file(STRINGS ${script} heavy REGEX "[(, ](page|browser|installed)[,)]|needs_r\\(|Rscript|needs_writers|soffice|^(from|import) (browser|firefox)")
  if(name MATCHES "_shared$")
    set_tests_properties(tools.${name} PROPERTIES LABELS shared)
  elseif(NOT heavy)
    set_tests_properties(tools.${name} PROPERTIES LABELS quick)
  endif()
endforeach()

# These cannot be compiled without OpenMS. They are reported in pytest's words, which tests/run.sh counts.
if(NOT DIFFQUANT_WITH_OPENMS)
  file(GLOB openms_tests CONFIGURE_DEPENDS ../reference/openms/*.cpp)
  foreach(source IN LISTS openms_tests)
    get_filename_component(name ${source} NAME_WE)
    file(STRINGS ${source} tests REGEX "^ *TEST")
    list(LENGTH tests count)
    add_test(NAME reference_openms.${name} COMMAND ${CMAKE_COMMAND} -E echo "SKIPPED [${count}] ${name}.cpp: needs a build with OpenMS")
    set_tests_properties(reference_openms.${name} PROPERTIES SKIP_REGULAR_EXPRESSION SKIPPED)
  endforeach()
endif()
