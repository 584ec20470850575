cmake_minimum_required(VERSION 3.22)
project(plan LANGUAGES CXX)

if(FLOWLAG_SOURCE)
  add_subdirectory(${FLOWLAG_SOURCE} flowlag)
else()
  find_package(flowlag 0.1 REQUIRED)
endif()

add_executable(plan plan.cpp)
target_link_libraries(plan PRIVATE flowlag::flowlag)
