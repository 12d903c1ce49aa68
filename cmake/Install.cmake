# Install rules, the CMake package and the Debian package. The folders are fixed, since the launcher and the help find them from bin/.
include(CMakePackageConfigHelpers)
set(package_folder lib/cmake/DiffQuant)

set_property(TARGET diffquant PROPERTY EXPORT_NAME DiffQuant)
install(TARGETS diffquant diffquant_run diffquant_report diffquant_io diffquant_core EXPORT DiffQuantTargets
  ARCHIVE DESTINATION lib/diffquant INCLUDES DESTINATION include)
install(EXPORT DiffQuantTargets NAMESPACE DiffQuant:: DESTINATION ${package_folder})
install(FILES lib/include/DiffQuant/DiffQuant.h DESTINATION include/DiffQuant)
write_basic_package_version_file(DiffQuantConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/DiffQuantConfig.cmake ${PROJECT_BINARY_DIR}/DiffQuantConfigVersion.cmake DESTINATION ${package_folder})

install(DIRECTORY docs DESTINATION share/doc/diffquant)
install(FILES README.md DESTINATION share/doc/diffquant)
install(FILES LICENSE DESTINATION share/doc/diffquant RENAME copyright)

# Libraries outside the system's folders must still be found.
set_target_properties(${DIFFQUANT_TOOLS} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS ${DIFFQUANT_TOOLS} DESTINATION bin)
install(DIRECTORY ${PROJECT_BINARY_DIR}/share/diffquant DESTINATION share PATTERN *.sh EXCLUDE PATTERN .snakemake EXCLUDE)
install(PROGRAMS workflows/shell/label_free.sh DESTINATION share/diffquant/workflows/shell)

if(NOT DIFFQUANT_WITH_OPENMS)
  return()
endif()

set_property(TARGET diffquant_consensus PROPERTY EXPORT_NAME OpenMS)
install(TARGETS diffquant_consensus diffquant_openms EXPORT DiffQuantOpenMSTargets ARCHIVE DESTINATION lib/diffquant)
install(EXPORT DiffQuantOpenMSTargets NAMESPACE DiffQuant:: DESTINATION ${package_folder})
install(FILES lib/include/DiffQuant/ConsensusMap.h DESTINATION include/DiffQuant)
install(FILES cmake/UseOpenMS.cmake DESTINATION ${package_folder})
install(PROGRAMS ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/diffquant-toppas DESTINATION bin)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The DiffQuant authors")
set(CPACK_PACKAGE_DESCRIPTION "TOPP tools that find the proteins that changed in label-free and isobaric studies,
with descriptors for TOPPAS, KNIME and CWL, and a C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openms-common)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS topp)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
  "snakemake, cwltool, python3-setuptools, libfmt-dev, libicu-dev, libpcre2-dev, libxerces-c-dev, libzip-dev, libsnappy-dev, libzstd-dev, zlib1g-dev, pkg-config, libopenms-dev, libboost-dev, qtbase5-dev")
include(CPack)
