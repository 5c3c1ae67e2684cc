# Installs the headers with their CMake package and pkg-config file, and tells CPack how to pack them.
set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/riserva)
file(WRITE ${PROJECT_BINARY_DIR}/riserva-config.cmake [[
include(CMakeFindDependencyMacro)
find_dependency(Boost 1.74 CONFIG)
find_dependency(Eigen3 NO_MODULE)
find_dependency(Threads)
if(Eigen3_VERSION VERSION_LESS 3.4)
  set(riserva_FOUND FALSE)
  set(riserva_NOT_FOUND_MESSAGE "riserva needs Eigen 3.4 or later, but found ${Eigen3_VERSION} in ${Eigen3_DIR}")
  return()
endif()
include(${CMAKE_CURRENT_LIST_DIR}/riserva-targets.cmake)
# An older CMake gets the header-only target alone.
if(CMAKE_VERSION VERSION_GREATER_EQUAL 3.21)
  cmake_policy(VERSION 3.21)
  include(${CMAKE_CURRENT_LIST_DIR}/compiled.cmake)
endif()
]])
# A program written for one release works with every later one.
write_basic_package_version_file(riserva-config-version.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(DIRECTORY include/riserva TYPE INCLUDE PATTERN cmake EXCLUDE)
install(TARGETS riserva EXPORT riserva-targets)
install(EXPORT riserva-targets NAMESPACE riserva:: DESTINATION ${package_dir})
install(FILES ${PROJECT_BINARY_DIR}/riserva-config.cmake ${PROJECT_BINARY_DIR}/riserva-config-version.cmake
  ${CMAKE_CURRENT_LIST_DIR}/compiled.cmake DESTINATION ${package_dir})

# The path is relative to the file, so that a package works wherever it is unpacked.
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
file(WRITE ${PROJECT_BINARY_DIR}/riserva.pc "Name: riserva
Description: ${PROJECT_DESCRIPTION}, in header-only C++20
Version: ${PROJECT_VERSION}
Requires: eigen3 >= 3.4
Cflags: -I\${pcfiledir}/${to_headers} -pthread
Libs: -pthread
")
install(FILES ${PROJECT_BINARY_DIR}/riserva.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)

# Called once the command has said what it needs.
macro(riserva_describe_packages)
  install(FILES LICENSE TYPE DOC RENAME copyright)
  set(CPACK_GENERATOR TGZ)
  find_program(dpkg_shlibdeps dpkg-shlibdeps)
  if(dpkg_shlibdeps)
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  set(CPACK_SOURCE_GENERATOR "")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_VENDOR "The riserva project")
  set(CPACK_PACKAGE_CONTACT "The riserva project")
  set(CPACK_PACKAGE_DESCRIPTION "Headers and a command for claims, life, reinsurance and equalization reserves.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libeigen3-dev (>= 3.4), libboost-dev (>= 1.74)")
  get_property(late_packages GLOBAL PROPERTY riserva_late_packages)
  list(JOIN late_packages ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
  include(CPack)
endmacro()
