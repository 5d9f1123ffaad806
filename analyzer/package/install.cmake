# What is installed, and the Debian package of it.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/xpisect)

install(TARGETS xpisect)
install(TARGETS xpisect_shared xpisect_static EXPORT xpisect)
install(FILES analyzer/include/xpisect.h TYPE INCLUDE)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DOCDIR})

install(EXPORT xpisect NAMESPACE xpisect:: FILE xpisect-config.cmake DESTINATION ${package_dir})
write_basic_package_version_file(xpisect-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/xpisect-config-version.cmake DESTINATION ${package_dir})

# The paths are relative to the file, so that they hold under any --prefix or DESTDIR.
set(pc_dir ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH pc_to_include ${pc_dir} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(${CMAKE_CURRENT_LIST_DIR}/xpisect.pc.in xpisect.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/xpisect.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# The command writes both from its own table of commands, so they cannot fall behind.
if(NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT xpisect.1 COMMAND xpisect --manual > xpisect.1 DEPENDS xpisect)
  add_custom_command(OUTPUT xpisect.bash COMMAND xpisect --bash-completion > xpisect.bash
                     DEPENDS xpisect)
  add_custom_target(xpisect_manual ALL DEPENDS xpisect.1 xpisect.bash)
  install(FILES ${PROJECT_BINARY_DIR}/xpisect.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${PROJECT_BINARY_DIR}/xpisect.bash RENAME xpisect
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endif()

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The xpisect project")
  set(CPACK_PACKAGE_DESCRIPTION
      "Decides whether XPath queries can select the same node, with a witness document
or a minimal reason why not, and finds dead rules in XSLT, Schematron and XQuery.
Contains the command, the C library and its header.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION devel)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libz3-4, picosat")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, libxml2-dev, libjansson-dev")
  include(CPack)
endif()
