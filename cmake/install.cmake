# cmake --install, and the Debian package.
include(CMakePackageConfigHelpers)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/flowlag)

# Others could not link the library without those that were fetched for it.
get_property(fetched GLOBAL PROPERTY FLOWLAG_FETCHED)
if(fetched MATCHES "TBB|fmt|ZLIB")
  install(CODE [[message(NOTICE "The C++ library is left out, since it needs oneTBB, fmt and zlib to be installed; add_subdirectory works without them")]])
else()
  install(TARGETS flowlag EXPORT flowlag)
  install(DIRECTORY include/flowlag TYPE INCLUDE)
  install(EXPORT flowlag NAMESPACE flowlag:: FILE flowlag-targets.cmake DESTINATION ${config_folder})
  if(FLOWLAG_APP AND NOT fetched MATCHES "EXPAT|libzip|uchardet|cctz|xlsxwriter")
    install(TARGETS flowlag_app flowlag_reading flowlag_checker flowlag_system EXPORT flowlag_app)
    install(EXPORT flowlag_app NAMESPACE flowlag:: FILE flowlag-app-targets.cmake
      DESTINATION ${config_folder})
  endif()
  # A program written against one release works with every later one.
  write_basic_package_version_file(flowlag-config-version.cmake COMPATIBILITY AnyNewerVersion)
  install(FILES cmake/flowlag-config.cmake ${PROJECT_BINARY_DIR}/flowlag-config-version.cmake
    DESTINATION ${config_folder})
endif()
install(FILES LICENSE RENAME copyright TYPE DOC)
foreach(program flowlag_program flowlag-mpi)
  if(TARGET ${program})
    install(TARGETS ${program})
  endif()
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The flowlag developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS # to link the libraries
  "libtbb-dev, libfmt-dev, zlib1g-dev, libexpat1-dev, libzip-dev, libuchardet-dev, libcctz-dev, \
libxlsxwriter-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS openmpi-bin)
set(CPACK_PACKAGE_DESCRIPTION "A program and a C++ library that minimise the total completion time.")
include(CPack)
