find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(jakago_bench ${sources})
compile_by_folder(jakago_bench)
target_compile_definitions(jakago_bench PRIVATE JAKAGO_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(jakago_bench PRIVATE -O1)
target_link_libraries(jakago_bench PRIVATE jakago_host jakago_cuda benchmark::benchmark PkgConfig::openblas)
target_include_directories(jakago_bench SYSTEM PRIVATE ${xsimd_INCLUDE_DIRS})
