cmake_minimum_required(VERSION 3.22)
project(plan LANGUAGES CXX)

# flowlag::flowlag is the solver alone. flowlag::app also reads, checks and writes files.
option(FLOWLAG_APP "Build the example of an order book too" ON)
if(FLOWLAG_SOURCE)
  add_subdirectory(${FLOWLAG_SOURCE} flowlag)
elseif(FLOWLAG_APP)
  find_package(flowlag 0.1 REQUIRED COMPONENTS app)
else()
  find_package(flowlag 0.1 REQUIRED)
endif()

add_executable(plan plan.cpp)
target_link_libraries(plan PRIVATE flowlag::flowlag)

if(FLOWLAG_APP)
  add_executable(book book.cpp)
  target_link_libraries(book PRIVATE flowlag::app)
endif()
