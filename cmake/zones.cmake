# Writes the time zones of a folder as the table that src/system/embedded_zones.cpp includes.
function(flowlag_write_zones cctz_source output)
  find_path(FLOWLAG_ZONEINFO Europe/Berlin PATHS /usr/share/zoneinfo ${cctz_source}/testdata/zoneinfo
    NO_DEFAULT_PATH NO_CMAKE_FIND_ROOT_PATH REQUIRED)
  file(GLOB_RECURSE names RELATIVE ${FLOWLAG_ZONEINFO} ${FLOWLAG_ZONEINFO}/*)
  list(FILTER names INCLUDE REGEX "^[A-Z][^.]*$")
  foreach(name ${names})
    file(READ ${FLOWLAG_ZONEINFO}/${name} bytes HEX)
    string(REGEX REPLACE "(..)" [[\\x\1]] bytes "${bytes}")
    string(APPEND table "{\"${name}\", \"${bytes}\"sv},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${output} CONTENT "${table}")
endfunction()
