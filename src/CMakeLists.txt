# The library: the core behind the headers in include/.
flowlag_require(TBB libtbb-dev CONFIG)
flowlag_require(Boost libboost-dev CONFIG)
flowlag_require(hwy libhwy-dev CONFIG)
flowlag_require(fmt libfmt-dev CONFIG)
flowlag_require(ZLIB zlib1g-dev)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS system/*.cpp model/*.cpp heuristics/*.cpp
  bounds/*.cpp network/*.cpp decomposition/*.cpp enumeration/*.cpp search/*.cpp proof/*.cpp
  solver/*.cpp)
add_library(flowlag STATIC ${core_sources})
add_library(flowlag::flowlag ALIAS flowlag)
target_compile_features(flowlag PUBLIC cxx_std_20)
target_include_directories(flowlag PRIVATE .
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_link_libraries(flowlag PRIVATE TBB::tbb fmt::fmt ZLIB::ZLIB $<BUILD_INTERFACE:Boost::headers>)
target_include_directories(flowlag SYSTEM PRIVATE # the headers alone: see network/dispatch.hpp
  $<TARGET_PROPERTY:hwy::hwy,INTERFACE_INCLUDE_DIRECTORIES>)
set_source_files_properties(network/shifted_min_scalar.cpp decomposition/row_kernels.cpp PROPERTIES
  COMPILE_OPTIONS -fno-tree-vectorize)

# The same with its private headers, for the project's own programs.
add_library(flowlag_private INTERFACE)
target_include_directories(flowlag_private INTERFACE .)
target_link_libraries(flowlag_private INTERFACE flowlag TBB::tbb Boost::headers fmt::fmt ZLIB::ZLIB)

if(NOT FLOWLAG_PROGRAM AND NOT FLOWLAG_TESTS)
  return()
endif()

# The proof checker, which links nothing of the solver.
file(GLOB checker_sources CONFIGURE_DEPENDS check/proof/*.cpp check/proof_file.cpp)
add_library(flowlag_checker STATIC ${checker_sources})
flowlag_build_by_folder(flowlag_checker)
target_include_directories(flowlag_checker PUBLIC . ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(flowlag_checker PRIVATE fmt::fmt ZLIB::ZLIB)

if(NOT FLOWLAG_PROGRAM)
  return()
endif()

# Files, checking and studies.
flowlag_require(nlohmann_json nlohmann-json3-dev CONFIG)
flowlag_require(EXPAT libexpat1-dev)
flowlag_require(CLI11 libcli11-dev CONFIG)
find_package(Threads REQUIRED)
# Debian's CMake package for libzip fails unless the zip tools are installed too.
find_path(FLOWLAG_ZIP_INCLUDE zip.h)
find_library(FLOWLAG_ZIP_LIBRARY zip)
if(NOT FLOWLAG_ZIP_INCLUDE OR NOT FLOWLAG_ZIP_LIBRARY)
  flowlag_missing(libzip libzip-dev)
endif()

file(GLOB_RECURSE internal_sources CONFIGURE_DEPENDS io/*.cpp check/*.cpp study/*.cpp)
list(REMOVE_ITEM internal_sources ${checker_sources})
add_library(flowlag_internal STATIC ${internal_sources})
flowlag_build_by_folder(flowlag_internal)
target_include_directories(flowlag_internal PRIVATE ${FLOWLAG_ZIP_INCLUDE})
target_compile_options(flowlag_internal PRIVATE $<$<CONFIG:Release>:-O2>)
target_link_libraries(flowlag_internal
  PUBLIC flowlag_checker flowlag_private Threads::Threads
  PRIVATE nlohmann_json::nlohmann_json EXPAT::EXPAT ${FLOWLAG_ZIP_LIBRARY})
set_source_files_properties(io/results/result_json.cpp PROPERTIES
  COMPILE_DEFINITIONS FLOWLAG_VERSION="${PROJECT_VERSION}")

# The program, and its twin that links MPI.
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
list(FILTER cli_sources EXCLUDE REGEX "/ranks_[a-z]+[.]cpp$")
add_library(flowlag_cli OBJECT ${cli_sources})
flowlag_build_by_folder(flowlag_cli)
target_compile_options(flowlag_cli PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(flowlag_cli PUBLIC flowlag_internal PRIVATE CLI11::CLI11)

add_executable(flowlag_program cli/ranks_plain.cpp)
set_target_properties(flowlag_program PROPERTIES OUTPUT_NAME flowlag)
target_link_libraries(flowlag_program PRIVATE flowlag_cli)

if(FLOWLAG_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(FLOWLAG_MPI AND MPI_CXX_FOUND)
  add_executable(flowlag-mpi cli/ranks_mpi.cpp)
  target_link_libraries(flowlag-mpi PRIVATE flowlag_cli MPI::MPI_CXX)
endif()
