# Finds OpenMS 2.6 or 3.x. No version is asked for, because OpenMS 3 accepts only its exact own.
find_package(OpenMS CONFIG REQUIRED)

# Debian's 2.6 target links libraries that are not installed, and its generated headers lie outside the include path.
find_path(DIFFQUANT_OPENMS_INCLUDE OpenMS/APPLICATIONS/TOPPBase.h)
file(GLOB misplaced_headers ${DIFFQUANT_OPENMS_INCLUDE}/OpenMS/build/*/*/*/src/openms/*.h)
if(OpenMS_VERSION VERSION_LESS 3 AND misplaced_headers)
  find_package(Qt5 REQUIRED COMPONENTS Core)
  set(repaired ${PROJECT_BINARY_DIR}/openms-headers)
  file(COPY ${misplaced_headers} DESTINATION ${repaired}/OpenMS)
  set_property(TARGET OpenMS PROPERTY INTERFACE_INCLUDE_DIRECTORIES ${repaired} ${DIFFQUANT_OPENMS_INCLUDE})
  set_property(TARGET OpenMS PROPERTY INTERFACE_LINK_LIBRARIES Qt5::Core XercesC::XercesC)
endif()
