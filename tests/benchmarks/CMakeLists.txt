find_package(benchmark REQUIRED)

# Baselines always get the best that the compiler can do.
set(tuned -O3 -march=native)

add_executable(textbook-job textbook_job.cpp)
target_link_libraries(textbook-job PRIVATE riserva::riserva riserva_warnings)
target_include_directories(textbook-job PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_options(textbook-job PRIVATE ${tuned})

add_executable(header-only-job header_only_job.cpp)
target_link_libraries(header-only-job PRIVATE riserva::riserva riserva_warnings)
target_compile_options(header-only-job PRIVATE -O2)

file(GLOB sources CONFIGURE_DEPENDS *_benchmark.cpp)
add_executable(benchmark-native ${sources})
target_link_libraries(benchmark-native PRIVATE riserva::riserva riserva_warnings benchmark::benchmark_main)
target_include_directories(benchmark-native PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_options(benchmark-native PRIVATE ${tuned})
set_target_properties(benchmark-native PROPERTIES UNITY_BUILD OFF)
