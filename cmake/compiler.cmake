# Language level and flags for every target.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Fused multiply-adds round differently, and results must not depend on a node's SIMD level.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off)
if(SCGLDPC_WERROR)
  add_compile_options(-Werror)
endif()

# The portable, AVX2 and AVX-512 versions of a SIMD kernel are enough; each costs compile time.
add_compile_definitions("HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL)")
