# Compiles the sources of each folder as one file. Most of the compiler's time goes into the standard library's templates, which it then
# works through once. So names in anonymous namespaces must differ within a folder. .ci/lint takes each file alone, and so sees a
# missing include.
option(DIFFQUANT_UNITY "Compile the sources of a folder as one file" ON)

function(compile_together target)
  if(NOT DIFFQUANT_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>) # it takes the sources for headers
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    if(source MATCHES "/stats/(Decompositions|Network)\\.cpp$")
      set(group eigen) # as slow to compile as the rest of their folder
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP "${group}")
  endforeach()
endfunction()
