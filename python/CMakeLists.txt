find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
if(NOT Python_FOUND)
  flowlag_missing("the headers of Python 3.10 or later" python3-dev)
endif()
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core STABLE_ABI NB_SUPPRESS_WARNINGS pricing.cpp)
flowlag_unit(_core bindings module.cpp options.cpp plans.cpp reading.cpp solving.cpp studies.cpp)
set_source_files_properties(pricing.cpp PROPERTIES COMPILE_OPTIONS -O2) # the others go for size
target_link_libraries(_core PRIVATE flowlag_internal)

if(SKBUILD)
  install(TARGETS _core DESTINATION flowlag)
  install(TARGETS flowlag_program DESTINATION ${SKBUILD_SCRIPTS_DIR})
else()
  # The package, importable from the build folder.
  set(package ${CMAKE_CURRENT_BINARY_DIR}/flowlag)
  set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
  file(GLOB modules CONFIGURE_DEPENDS flowlag/*.py)
  foreach(module ${modules})
    cmake_path(GET module FILENAME name)
    configure_file(${module} ${package}/${name} COPYONLY)
  endforeach()
endif()
