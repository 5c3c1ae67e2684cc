find_package(benchmark REQUIRED)

# Baselines always get the best that the compiler can do.
set(tuned -O3 -march=native)

add_library(benchmark_baseline OBJECT bootstrap_baseline.cpp)
target_link_libraries(benchmark_baseline PUBLIC riserva::riserva riserva_warnings benchmark::benchmark)
target_include_directories(benchmark_baseline PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_options(benchmark_baseline PRIVATE ${tuned})

file(GLOB sources CONFIGURE_DEPENDS *_benchmark.cpp)
add_executable(benchmark-native ${sources})
target_link_libraries(benchmark-native PRIVATE benchmark_baseline benchmark::benchmark_main)
target_compile_options(benchmark-native PRIVATE ${tuned})
set_target_properties(benchmark-native PROPERTIES UNITY_BUILD OFF)

# The bootstrap again, as most users compile it. Its object comes first, so that the linker keeps its
# own copies of the templates that both objects instantiate.
add_executable(benchmark-plain bootstrap_benchmark.cpp)
target_link_libraries(benchmark-plain PRIVATE benchmark_baseline benchmark::benchmark_main)
target_compile_options(benchmark-plain PRIVATE -O2)
