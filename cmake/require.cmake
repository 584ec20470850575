# find_package, with a message that names the Debian or Ubuntu package to install.
macro(flowlag_require name package)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    message(FATAL_ERROR "flowlag needs ${name}. On Debian or Ubuntu: sudo apt install ${package}")
  endif()
endmacro()
