# Finding dependencies, with a message that names the Debian or Ubuntu package to install.
function(flowlag_missing name package)
  message(FATAL_ERROR "flowlag needs ${name}. On Debian or Ubuntu: sudo apt install ${package}")
endfunction()

macro(flowlag_require name package)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    flowlag_missing(${name} ${package})
  endif()
endmacro()
