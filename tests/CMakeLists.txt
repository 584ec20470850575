flowlag_require(Catch2 catch2 CONFIG)

file(GLOB test_sources CONFIGURE_DEPENDS */*_test.cpp support/*.cpp)
add_executable(flowlag_tests ${test_sources})
target_include_directories(flowlag_tests PRIVATE .)
target_link_libraries(flowlag_tests PRIVATE flowlag_internal Catch2::Catch2WithMain)
target_compile_definitions(flowlag_tests PRIVATE FLOWLAG_ROOT="${PROJECT_SOURCE_DIR}")
target_compile_options(flowlag_tests PRIVATE -O1)
