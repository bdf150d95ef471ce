# A project of its own, because libFuzzer needs Clang. It builds the parsers alone. scripts/fuzz runs it.
cmake_minimum_required(VERSION 3.25)
project(jakago_fuzz LANGUAGES CXX)
set(CMAKE_CXX_STANDARD 20)
set(root ${PROJECT_SOURCE_DIR}/../..)

find_package(fmt REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)

file(GLOB_RECURSE sources ${root}/host/io/*.cpp)
list(APPEND sources ${root}/host/app/checkpoint.cpp ${root}/host/fem/solve/safety/bracket.cpp
    ${root}/host/fem/solve/stored_histories.cpp ${root}/host/scene/refinement.cpp ${root}/kernels/pages.cpp)
list(FILTER sources EXCLUDE REGEX "/(table|keys)\\.cpp$")  # they need toml++, whose own fuzzing covers TOML
add_executable(jakago_fuzz targets.cpp ${sources})
set_target_properties(jakago_fuzz PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 10)
target_include_directories(jakago_fuzz PRIVATE ${root} ${root}/include)
target_compile_options(jakago_fuzz PRIVATE -O1 -g1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
target_link_options(jakago_fuzz PRIVATE -fsanitize=fuzzer,address,undefined)
target_link_libraries(jakago_fuzz PRIVATE fmt::fmt PkgConfig::utf8proc PkgConfig::xxhash)
