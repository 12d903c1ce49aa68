# The executables, one CTest test per file. A file whose tests all skip ends with 77 (conftest.py).
if(DIFFQUANT_WITH_OPENMS)
  find_program(DIFFQUANT_PYTEST NAMES pytest-3 pytest REQUIRED)
  file(GLOB tool_tests CONFIGURE_DEPENDS test_*.py)
  foreach(script IN LISTS tool_tests)
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME tools.${name} COMMAND ${DIFFQUANT_PYTEST} -q -p no:cacheprovider ${script})
    set_tests_properties(tools.${name} PROPERTIES SKIP_RETURN_CODE 77
      ENVIRONMENT "DIFFQUANT_BUILD=${PROJECT_BINARY_DIR};DIFFQUANT_SHARED=${DIFFQUANT_SHARED};PYTHONDONTWRITEBYTECODE=1")
    # A file is quick unless it names a fixture, mark or helper that brings a browser, R, Node.js or an installation.
    file(STRINGS ${script} heavy REGEX "[(, ](page|browser|installed)[,)]|needs_r\\(|Rscript|needs_writers|^(from|import) (browser|firefox)")
    if(name MATCHES "_shared$")
      set_tests_properties(tools.${name} PROPERTIES LABELS shared)
    elseif(NOT heavy)
      set_tests_properties(tools.${name} PROPERTIES LABELS quick)
    endif()
  endforeach()
endif()
