# The engine and the scgldpc program.
scgldpc_sources(engine_sources src/analysis)
add_library(scgldpc_engine STATIC ${engine_sources})
target_link_libraries(scgldpc_engine PUBLIC scgldpc_kernels)
