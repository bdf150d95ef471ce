cmake_minimum_required(VERSION 3.25)
project(jakago VERSION 0.1.0 LANGUAGES CXX)

option(JAKAGO_CUDA "Build the CUDA back end if there is a toolkit" ON)
option(JAKAGO_WERROR "Treat warnings as errors" OFF)
option(JAKAGO_DEVELOP "Build the tests and benchmarks" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenMP REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(xsimd REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)
include(cmake/cuda.cmake)

add_library(jakago_options INTERFACE)
target_include_directories(jakago_options INTERFACE ${PROJECT_SOURCE_DIR})
target_compile_options(jakago_options INTERFACE
    "$<$<COMPILE_LANGUAGE:CXX>:-Wall;-Wextra;-Wpedantic;-Wshadow;$<$<BOOL:${JAKAGO_WERROR}>:-Werror>>")

add_subdirectory(kernels)
add_subdirectory(host)

if(JAKAGO_DEVELOP)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(bench)
endif()
