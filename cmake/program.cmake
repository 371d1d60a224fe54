# The engine and the scgldpc program.
find_package(Boost 1.74 REQUIRED COMPONENTS mpi program_options serialization)
include(cmake/hdf5.cmake)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)

add_custom_target(scgldpc_version
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
          -DOUTPUT=${PROJECT_BINARY_DIR}/generated/version.inc
          -P ${PROJECT_SOURCE_DIR}/cmake/version.cmake
  BYPRODUCTS ${PROJECT_BINARY_DIR}/generated/version.inc COMMENT "Looking up the commit")

scgldpc_sources(engine_sources src/store)
add_library(scgldpc_engine STATIC ${engine_sources})
add_dependencies(scgldpc_engine scgldpc_version)
target_include_directories(scgldpc_engine PRIVATE ${PROJECT_BINARY_DIR}/generated)
target_link_libraries(scgldpc_engine
  PUBLIC scgldpc_sweeps PRIVATE scgldpc_hdf5 nlohmann_json::nlohmann_json)

scgldpc_sources(program_sources apps src/cluster)
add_executable(scgldpc ${program_sources})
target_include_directories(scgldpc PRIVATE apps)
target_link_libraries(scgldpc
  PRIVATE scgldpc_engine Boost::mpi Boost::serialization Boost::program_options MPI::MPI_CXX)
# Where a program that was not installed finds its plotting package.
set_source_files_properties(apps/plot.cpp PROPERTIES
  COMPILE_DEFINITIONS "SCGLDPC_APPS_FOLDER=\"${PROJECT_SOURCE_DIR}/apps\"")

# No hot loop lies here, and -O1 compiles in half the time.
foreach(target scgldpc_engine scgldpc)
  scgldpc_unite_folders(${target})
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

add_executable(simulated_cluster bench/simulated_cluster.cpp)
target_link_libraries(simulated_cluster PRIVATE scgldpc_engine)
set_target_properties(simulated_cluster PROPERTIES EXCLUDE_FROM_ALL $<NOT:$<BOOL:${SCGLDPC_TESTS}>>)
