# flowlag_require(NAME) finds a library, or else fetches its source and builds it into flowlag.
# FETCHCONTENT_SOURCE_DIR_<NAME> points to a source that is on this machine already.
include(FetchContent)
foreach(policy CMP0063 CMP0077 CMP0126 CMP0135)
  set(CMAKE_POLICY_DEFAULT_${policy} NEW)
  if(POLICY ${policy})
    cmake_policy(SET ${policy} NEW)
  endif()
endforeach()

set(FLOWLAG_FETCH missing CACHE STRING "Which libraries to fetch: missing, all or none")

# For each: its target, the oldest version that works, Debian's package, and the pinned source with
# its SHA-256.
set(oldest_TBB 2021.5)
if(FLOWLAG_PYTHON)
  set(oldest_TBB 2021.6) # for tbb::finalize
endif()
set(flowlag_TBB TBB::tbb ${oldest_TBB} libtbb-dev
  https://github.com/uxlfoundation/oneTBB/archive/refs/tags/v2022.1.0.tar.gz
  ed067603ece0dc832d2881ba5c516625ac2522c665d95f767ef6304e34f961b5)
set(flowlag_Boost Boost::headers 1.74 libboost-dev
  https://archives.boost.io/release/1.83.0/source/boost_1_83_0.tar.bz2
  6478edfe2f3305127cffe8caf73ea0176c53769f4bf1585be237eb30798c3b8e)
set(flowlag_hwy hwy::hwy 1.0.3 libhwy-dev
  https://github.com/google/highway/archive/refs/tags/1.2.0.tar.gz
  7e0be78b8318e8bdbf6fa545d2ecb4c90f947df03f7aadc42c1967f019e63343)
set(flowlag_fmt fmt::fmt 9.1 libfmt-dev
  https://github.com/fmtlib/fmt/archive/refs/tags/11.1.1.tar.gz
  482eed9efbc98388dbaee5cb5f368be5eca4893456bb358c18b7ff71f835ae43)
set(flowlag_ZLIB ZLIB::ZLIB 1.2.11 zlib1g-dev
  https://github.com/madler/zlib/releases/download/v1.3.1/zlib-1.3.1.tar.gz
  9a93b2b7dfdac77ceba5a558a580e74667dd6fede4585b91eefb60f03b72df23)
set(flowlag_nlohmann_json nlohmann_json::nlohmann_json 3.11 nlohmann-json3-dev
  https://github.com/nlohmann/json/archive/refs/tags/v3.11.3.tar.gz
  0d8ef5af7f9794e3263480193c491549b2ba6cc74bb018906202ada498a79406)
set(flowlag_EXPAT EXPAT::EXPAT 2.4 libexpat1-dev
  https://github.com/libexpat/libexpat/archive/refs/tags/R_2_8_3.tar.gz
  533659a16e0184035a99fd8e783f1ad61a887a7bf8586a8681740b9d7ed42389)
set(flowlag_libzip libzip::zip 1.7 libzip-dev
  https://github.com/nih-at/libzip/releases/download/v1.11.3/libzip-1.11.3.tar.xz
  9509d878ba788271c8b5abca9cfde1720f075335686237b7e9a9e7210fe67c1b)
set(flowlag_uchardet uchardet::libuchardet 0 libuchardet-dev
  https://www.freedesktop.org/software/uchardet/releases/uchardet-0.0.8.tar.xz
  e97a60cfc00a1c147a674b097bb1422abd9fa78a2d9ce3f3fdcc2e78a34ac5f0)
set(flowlag_cctz cctz::cctz 0 libcctz-dev
  https://github.com/google/cctz/archive/refs/tags/v2.4.tar.gz
  e1a00957d472044808a24a26f1ba020f36dc26949a69c214562d96b74093adb3)
set(flowlag_xlsxwriter xlsxwriter::xlsxwriter 0 libxlsxwriter-dev
  https://github.com/jmcnamara/libxlsxwriter/archive/refs/tags/v1.2.1.tar.gz
  5a365b3bf250bbd0e304b82076b2acc3c58d65ef67b5aa39d6d66e3098fb6b3c)
set(flowlag_CLI11 CLI11::CLI11 2.1 libcli11-dev
  https://github.com/CLIUtils/CLI11/archive/refs/tags/v2.4.1.tar.gz
  73b7ec52261ce8fe980a29df6b4ceb66243bb0b779451dbd3d014cfec9fdbb58)
set(flowlag_Catch2 Catch2::Catch2WithMain 2.13.10 catch2
  https://github.com/catchorg/Catch2/archive/refs/tags/v3.7.1.tar.gz
  c991b247a1a0d7bb9c39aa35faf0fe9e19764213f28ffba3109388e62ee0269c)

if(NOT FLOWLAG_FETCH STREQUAL none)
  enable_language(C) # for zlib, and not possible from within a function
endif()

function(flowlag_missing name package)
  message(FATAL_ERROR "flowlag needs ${name}. On Debian or Ubuntu: sudo apt install ${package}")
endfunction()

# A package's own test of versions would refuse the next major one, so none is asked for.
# But libzip and TBB must not be imported if too old, as their sources define the same targets.
function(flowlag_find name target oldest found)
  if(name STREQUAL libzip) # Debian's CMake package fails unless the zip tools are installed too
    find_path(FLOWLAG_ZIP_INCLUDE zipconf.h)
    find_library(FLOWLAG_ZIP_LIBRARY zip)
    if(FLOWLAG_ZIP_INCLUDE AND FLOWLAG_ZIP_LIBRARY)
      file(STRINGS ${FLOWLAG_ZIP_INCLUDE}/zipconf.h version REGEX "define LIBZIP_VERSION ")
      string(REGEX MATCH [0-9.]+ libzip_VERSION "${version}")
    endif()
    if(libzip_VERSION VERSION_GREATER_EQUAL oldest)
      add_library(${target} INTERFACE IMPORTED)
      target_include_directories(${target} INTERFACE ${FLOWLAG_ZIP_INCLUDE})
      target_link_libraries(${target} INTERFACE ${FLOWLAG_ZIP_LIBRARY})
    endif()
  elseif(name MATCHES uchardet|cctz|xlsxwriter) # which come without a CMake package or a version
    find_path(FLOWLAG_${name}_INCLUDE NAMES ${name}.h ${name}/time_zone.h PATH_SUFFIXES ${name})
    find_library(FLOWLAG_${name}_LIBRARY ${name})
    if(FLOWLAG_${name}_INCLUDE AND FLOWLAG_${name}_LIBRARY AND NOT WIN32)
      set(${name}_VERSION 0)
      add_library(${target} INTERFACE IMPORTED)
      target_include_directories(${target} INTERFACE ${FLOWLAG_${name}_INCLUDE})
      target_link_libraries(${target} INTERFACE ${FLOWLAG_${name}_LIBRARY})
    endif()
  elseif(name STREQUAL TBB) # which accepts any later version
    find_package(TBB ${oldest} CONFIG QUIET)
  elseif(name MATCHES ZLIB|EXPAT)
    find_package(${name} QUIET)
    set(${name}_VERSION ${${name}_VERSION_STRING})
  else()
    find_package(${name} CONFIG QUIET)
  endif()
  if(TARGET ${target} AND ${name}_VERSION VERSION_GREATER_EQUAL oldest)
    set(${found} ON PARENT_SCOPE)
  endif()
endfunction()

include(${CMAKE_CURRENT_LIST_DIR}/fetched.cmake)

# Sets NAME_TARGET, since the library's usual target may be taken by too old a version.
function(flowlag_require name)
  list(POP_FRONT flowlag_${name} target oldest package url hash)
  set(found OFF)
  if(NOT FLOWLAG_FETCH STREQUAL all)
    flowlag_find(${name} ${target} ${oldest} found)
  endif()
  if(NOT found AND FLOWLAG_FETCH STREQUAL none)
    flowlag_missing("${name} ${oldest} or later" ${package})
  elseif(NOT found)
    message(NOTICE "Building ${name} from its source, for want of ${package} ${oldest} or later")
    # With a SOURCE_SUBDIR that is not there, this only fetches.
    FetchContent_Declare(${name} URL ${url} URL_HASH SHA256=${hash} TLS_VERIFY ON SOURCE_SUBDIR none)
    FetchContent_MakeAvailable(${name})
    FetchContent_GetProperties(${name} SOURCE_DIR source BINARY_DIR binary)
    flowlag_build_fetched(${name} ${source} ${binary} target)
    set_property(GLOBAL APPEND PROPERTY FLOWLAG_FETCHED ${name})
  endif()
  set(${name}_TARGET ${target} PARENT_SCOPE)
endfunction()
