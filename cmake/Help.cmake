# Man pages and completion for Bash, from the descriptors of Workflows.cmake.
set(help_script ${PROJECT_SOURCE_DIR}/share/help/ctd_to_help.py)
set(man_folder ${PROJECT_BINARY_DIR}/share/man/man1)
set(completion_folder ${PROJECT_BINARY_DIR}/share/bash-completion/completions)
file(MAKE_DIRECTORY ${man_folder} ${completion_folder})

set(man_pages)
foreach(tool IN LISTS DIFFQUANT_TOOLS)
  add_custom_command(OUTPUT ${man_folder}/${tool}.1 ${completion_folder}/${tool}
    COMMAND ${python} ${help_script} ${share}/ctd/${tool}.ctd ${man_folder}/${tool}.1 ${completion_folder}/${tool}
    DEPENDS ${share}/ctd/${tool}.ctd ${help_script} VERBATIM)
  list(APPEND man_pages ${man_folder}/${tool}.1)
endforeach()
add_custom_target(man_pages ALL DEPENDS ${man_pages})
add_dependencies(man_pages workflows)

install(DIRECTORY ${PROJECT_BINARY_DIR}/share/man ${PROJECT_BINARY_DIR}/share/bash-completion DESTINATION share)
