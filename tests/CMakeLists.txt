flowlag_require(Catch2)

file(GLOB test_sources CONFIGURE_DEPENDS */*_test.cpp support/*.cpp)
if(NOT FLOWLAG_PROGRAM)
  list(FILTER test_sources EXCLUDE REGEX "/(app|io|check)/[a-z_]+[.]cpp$")
endif()
add_executable(flowlag_tests ${test_sources})
set_target_properties(flowlag_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(flowlag_tests PRIVATE .)
target_link_libraries(flowlag_tests PRIVATE flowlag_checker flowlag_private ${Catch2_TARGET})
target_compile_options(flowlag_tests PRIVATE -O1) # the core's inline code comes from here too
set_source_files_properties(support/oracle.cpp support/books.cpp PROPERTIES COMPILE_OPTIONS -O2)

if(NOT FLOWLAG_PROGRAM)
  return()
endif()
target_link_libraries(flowlag_tests PRIVATE flowlag_internal)

add_executable(through_library app/through_library.cpp)
target_compile_options(through_library PRIVATE -O0)
target_link_libraries(through_library PRIVATE flowlag::app)

foreach(fuzzer fuzz fuzz_proof)
  if(FLOWLAG_SANITIZE MATCHES fuzzer-no-link)
    add_executable(flowlag_${fuzzer} fuzz/${fuzzer}.cpp support/oracle.cpp)
    target_link_options(flowlag_${fuzzer} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(flowlag_${fuzzer} OBJECT fuzz/${fuzzer}.cpp) # only to keep it compiling
  endif()
  target_include_directories(flowlag_${fuzzer} PRIVATE .)
  target_link_libraries(flowlag_${fuzzer} PRIVATE flowlag_internal)
endforeach()
target_compile_definitions(flowlag_fuzz_proof PRIVATE
  FLOWLAG_FUZZ_JOBS="${CMAKE_CURRENT_SOURCE_DIR}/stored/proof-1/jobs.csv")
