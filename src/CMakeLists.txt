if(WIN32)
  set(platform system/windows)
else()
  set(platform system/posix)
endif()
set(memory ${platform}/memory.cpp)
if(EMSCRIPTEN)
  set(memory system/web/memory.cpp)
endif()

# The library: the core behind the headers in include/.
foreach(name TBB Boost hwy fmt ZLIB)
  flowlag_require(${name})
endforeach()
add_library(flowlag STATIC)
add_library(flowlag::flowlag ALIAS flowlag)
flowlag_unit(flowlag steps bounds/*.cpp steps/*.cpp)
flowlag_unit(flowlag search search/*.cpp proof/*.cpp solver/*.cpp)
flowlag_unit(flowlag network model/*.cpp heuristics/*.cpp network/*.cpp
  system/binding.cpp system/launcher.cpp system/machine.cpp system/resources.cpp
  ${memory} ${platform}/scratch_file.cpp)
set_source_files_properties(network/grid_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Fused multiplications would round differently on each instruction set.
set_source_files_properties(network/row_kernels.cpp PROPERTIES
  COMPILE_OPTIONS "-fno-tree-vectorize;-ffp-contract=off")
target_compile_features(flowlag PUBLIC cxx_std_20)
target_include_directories(flowlag PRIVATE .
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
set(core_libraries ${TBB_TARGET} ${fmt_TARGET} ${ZLIB_TARGET} $<BUILD_INTERFACE:${Boost_TARGET}>)
target_link_libraries(flowlag PRIVATE ${core_libraries})
target_include_directories(flowlag SYSTEM PRIVATE # the headers alone: see network/dispatch.hpp
  $<TARGET_PROPERTY:${hwy_TARGET},INTERFACE_INCLUDE_DIRECTORIES>)

# The same with its private headers, for the project's own programs.
add_library(flowlag_private INTERFACE)
target_include_directories(flowlag_private INTERFACE .)
target_link_libraries(flowlag_private INTERFACE flowlag ${core_libraries})

if(NOT FLOWLAG_APP AND NOT FLOWLAG_TESTS)
  return()
endif()

# What programs need of the system, and the proof checker, which links nothing of the solver.
add_library(flowlag_system STATIC)
flowlag_unit(flowlag_system system system/output.cpp ${platform}/descriptor.cpp ${platform}/handle.cpp
  ${platform}/files.cpp ${platform}/local_zone.cpp ${platform}/output.cpp ${platform}/process.cpp ${platform}/terminal.cpp)
target_include_directories(flowlag_system PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)
target_compile_options(flowlag_system PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(flowlag_system PRIVATE ${fmt_TARGET})

add_library(flowlag_checker STATIC)
flowlag_unit(flowlag_checker checker check/proof/*.cpp check/proof_file.cpp check/recompute.cpp
  check/timing.cpp)
target_include_directories(flowlag_checker PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(flowlag_checker PUBLIC flowlag_system
  PRIVATE ${TBB_TARGET} ${fmt_TARGET} ${ZLIB_TARGET})

if(NOT FLOWLAG_APP)
  return()
endif()

# The application. Only reading gains from more than -O1.
foreach(name nlohmann_json EXPAT libzip uchardet cctz xlsxwriter)
  flowlag_require(${name})
endforeach()
find_package(Iconv REQUIRED)

add_library(flowlag_reading STATIC)
flowlag_unit(flowlag_reading containers io/*.cpp io/containers/*.cpp io/containers/workbook/*.cpp)
flowlag_unit(flowlag_reading layouts io/jobs/*.cpp io/layouts/*.cpp)
target_compile_options(flowlag_reading PRIVATE $<$<CONFIG:Release>:-O2>)
target_link_libraries(flowlag_reading PRIVATE flowlag flowlag_system $<BUILD_INTERFACE:flowlag_private>
  $<BUILD_INTERFACE:${nlohmann_json_TARGET}> ${EXPAT_TARGET} ${libzip_TARGET} ${uchardet_TARGET}
  ${cctz_TARGET} Iconv::Iconv)

add_library(flowlag_app STATIC)
add_library(flowlag::app ALIAS flowlag_app)
set_target_properties(flowlag_app PROPERTIES EXPORT_NAME app)
file(GLOB checks CONFIGURE_DEPENDS check/*.cpp)
list(FILTER checks EXCLUDE REGEX "/(proof_file|recompute|timing)[.]cpp$") # which the checker has
flowlag_unit(flowlag_app results results/*.cpp results/charts/*.cpp ${checks})
flowlag_unit(flowlag_app app app/*.cpp replan/*.cpp)
target_compile_definitions(flowlag_app PRIVATE FLOWLAG_VERSION="${PROJECT_VERSION}")
target_compile_options(flowlag_app PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(flowlag_app PUBLIC flowlag PRIVATE flowlag_reading flowlag_checker
  $<BUILD_INTERFACE:flowlag_private> ${xlsxwriter_TARGET})

if(NOT FLOWLAG_PROGRAM)
  return()
endif()

# Studies, and with them all private headers, for the program and the Python module.
add_library(flowlag_internal STATIC)
flowlag_unit(flowlag_internal study study/*.cpp)
foreach(lags min exact)
  set(table ${PROJECT_SOURCE_DIR}/instances/paper-${lags}.csv)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
  file(READ ${table} text)
  string(APPEND tables "const std::string_view paper_${lags} = R\"(${text})\";\n")
endforeach()
file(CONFIGURE OUTPUT paper_tables.inc CONTENT "${tables}")
target_include_directories(flowlag_internal SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_options(flowlag_internal PRIVATE $<$<CONFIG:Release>:-O1>)
find_package(Threads REQUIRED)
target_link_libraries(flowlag_internal PUBLIC flowlag_app flowlag_private Threads::Threads)

# The program, and its twin that links MPI.
flowlag_require(CLI11)
add_library(flowlag_cli OBJECT)
flowlag_unit(flowlag_cli cli cli/*.cpp)
target_compile_options(flowlag_cli PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(flowlag_cli PUBLIC flowlag_internal PRIVATE ${CLI11_TARGET})

add_executable(flowlag_program cli/main.cpp cli/ranks_plain.cpp)
set_target_properties(flowlag_program PROPERTIES OUTPUT_NAME flowlag)
target_link_libraries(flowlag_program PRIVATE flowlag_cli)

# The engine behind the page. Outside a browser it is only compiled for the linter.
add_executable(flowlag_engine EXCLUDE_FROM_ALL engine/main.cpp)
flowlag_unit(flowlag_engine engine engine/*.cpp)
target_link_libraries(flowlag_engine PRIVATE flowlag_app flowlag_private)
if(EMSCRIPTEN)
  # From -O2 on, the link needs a later Binaryen than conda-forge has.
  target_link_options(flowlag_engine PRIVATE -O1 -Wl,--strip-all -sASSERTIONS=0 -sENVIRONMENT=worker
    -sMODULARIZE -sEXPORT_NAME=createEngine -sINVOKE_RUN=0 -sEXPORTED_RUNTIME_METHODS=ENV,FS,callMain
    -sDYNAMIC_EXECUTION=0 -sSTACK_SIZE=8MB -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=${heap_bytes})
endif()

if(FLOWLAG_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
endif()
if(FLOWLAG_MPI AND MPI_CXX_FOUND)
  add_executable(flowlag-mpi cli/main.cpp cli/ranks_mpi.cpp)
  target_link_libraries(flowlag-mpi PRIVATE flowlag_cli MPI::MPI_CXX)
endif()
