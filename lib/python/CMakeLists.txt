# The Python package, which can be imported from the folder python/ of the build.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# With a domain of its own, its exceptions are not translated by other modules of nanobind, nor theirs by it.
set_directory_properties(PROPERTIES COMPILE_OPTIONS "") # nanobind's own sources are compiled here too
nanobind_add_module(_core NB_DOMAIN diffquant NB_SUPPRESS_WARNINGS Binding.cpp)
get_directory_property(warnings DIRECTORY .. COMPILE_OPTIONS)
target_compile_options(_core PRIVATE ${warnings})
target_link_libraries(_core PRIVATE diffquant diffquant_core)

set(package ${PROJECT_BINARY_DIR}/python/diffquant)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package} INSTALL_RPATH_USE_LINK_PATH ON)
file(GLOB python_sources CONFIGURE_DEPENDS diffquant/*.py diffquant/*.pyi diffquant/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(source IN LISTS python_sources)
  configure_file(${source} ${package} COPYONLY)
endforeach()

# Only on request: cmake --install build --component python --prefix SITE_PACKAGES
install(TARGETS _core DESTINATION diffquant COMPONENT python EXCLUDE_FROM_ALL)
install(FILES ${python_sources} DESTINATION diffquant COMPONENT python EXCLUDE_FROM_ALL)
