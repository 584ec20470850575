flowlag_require(hwy libhwy-dev CONFIG)
add_executable(flowlag_kernel EXCLUDE_FROM_ALL kernel.cpp)
target_link_libraries(flowlag_kernel PRIVATE flowlag_internal hwy::hwy)
