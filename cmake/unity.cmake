# Adds sources to a target, and compiles them as one unit. Half of the compiler's time would
# otherwise go to meeting the same headers and templates again. So names that are private to a file
# must differ within its unit. A file with options of its own stays apart.
option(FLOWLAG_UNITY "Compile in a few large units; OFF is quicker after a small change" ON)

function(flowlag_unit target name)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FLOWLAG_UNITY} UNITY_BUILD_MODE GROUP)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  list(FILTER sources EXCLUDE REGEX "/(main|ranks_[a-z]+)[.]cpp$")
  target_sources(${target} PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${name})
endfunction()
