# The analyses with their scheduler, and the installed library over them. Neither needs MPI or HDF5.
find_package(nlohmann_json 3.10 REQUIRED)

scgldpc_sources(sweep_sources src/analysis src/sweep)
add_library(scgldpc_sweeps STATIC ${sweep_sources})
target_link_libraries(scgldpc_sweeps PUBLIC scgldpc_kernels PRIVATE nlohmann_json::nlohmann_json)

# It is shared and exports include/ alone, so its users need no headers of its dependencies.
scgldpc_sources(library_sources src/library)
add_library(scgldpc_library SHARED ${library_sources})
add_library(scgldpc::scgldpc ALIAS scgldpc_library)
target_compile_features(scgldpc_library INTERFACE cxx_std_17)
target_include_directories(scgldpc_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(scgldpc_library PRIVATE scgldpc_sweeps)
target_link_options(scgldpc_library PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(scgldpc_library PROPERTIES
  OUTPUT_NAME scgldpc EXPORT_NAME scgldpc
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# No hot loop lies here, and -O1 compiles in half the time.
foreach(target scgldpc_sweeps scgldpc_library)
  scgldpc_unite_folders(${target})
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
