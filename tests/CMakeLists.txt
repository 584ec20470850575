flowlag_require(Catch2 catch2 CONFIG)

file(GLOB test_sources CONFIGURE_DEPENDS */*_test.cpp support/*.cpp)
if(NOT FLOWLAG_PROGRAM)
  list(FILTER test_sources EXCLUDE REGEX "/(io|check)/[a-z_]+[.]cpp$")
endif()
add_executable(flowlag_tests ${test_sources})
target_include_directories(flowlag_tests PRIVATE .)
target_link_libraries(flowlag_tests PRIVATE flowlag_private Catch2::Catch2WithMain)
target_compile_options(flowlag_tests PRIVATE -O0) # they compile for longer than they run
set_source_files_properties(support/oracle.cpp PROPERTIES COMPILE_OPTIONS -O2)

if(NOT FLOWLAG_PROGRAM)
  return()
endif()
target_link_libraries(flowlag_tests PRIVATE flowlag_internal)

if(FLOWLAG_SANITIZE MATCHES fuzzer-no-link)
  add_executable(flowlag_fuzz fuzz/fuzz.cpp)
  target_link_options(flowlag_fuzz PRIVATE -fsanitize=fuzzer)
else()
  add_library(flowlag_fuzz OBJECT fuzz/fuzz.cpp) # only to keep it compiling
endif()
target_link_libraries(flowlag_fuzz PRIVATE flowlag_internal)
