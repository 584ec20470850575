include(CMakeFindDependencyMacro)
find_dependency(TBB CONFIG)
find_dependency(fmt CONFIG)
include(${CMAKE_CURRENT_LIST_DIR}/flowlag-targets.cmake)
