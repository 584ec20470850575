# The library: the core behind the headers in include/.
flowlag_require(TBB libtbb-dev CONFIG)
flowlag_require(Boost libboost-dev CONFIG)
flowlag_require(hwy libhwy-dev CONFIG)
flowlag_require(fmt libfmt-dev CONFIG)

file(GLOB core_sources CONFIGURE_DEPENDS model/*.cpp heuristics/*.cpp bounds/*.cpp search/*.cpp)
add_library(flowlag STATIC ${core_sources})
add_library(flowlag::flowlag ALIAS flowlag)
target_compile_features(flowlag PUBLIC cxx_std_20)
target_include_directories(flowlag PRIVATE .
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(flowlag PRIVATE TBB::tbb hwy::hwy fmt::fmt $<BUILD_INTERFACE:Boost::headers>)
set_source_files_properties(bounds/shifted_min_scalar.cpp PROPERTIES
  COMPILE_OPTIONS -fno-tree-vectorize)

# The library with its private headers, for the project's own programs.
add_library(flowlag_internal INTERFACE)
target_include_directories(flowlag_internal INTERFACE .)
target_link_libraries(flowlag_internal INTERFACE flowlag TBB::tbb Boost::headers fmt::fmt)
