find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

set(cache ${CMAKE_CURRENT_BINARY_DIR}/surrogates)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/tests/(fuzz|ptx)/")
add_executable(jakago_tests ${sources})
compile_by_folder(jakago_tests)
target_compile_definitions(jakago_tests PRIVATE JAKAGO_SOURCE_DIR="${PROJECT_SOURCE_DIR}" JAKAGO_TEST_CACHE="${cache}")
target_compile_options(jakago_tests PRIVATE -O1)
target_link_libraries(jakago_tests PRIVATE jakago_host jakago_cuda jakago_host_device GTest::gmock_main rapidcheck)

# The program as a machine with no toolkit builds it. Its objects come first in the link.
add_executable(jakago_without_cuda ../kernels/cuda/absent.cpp)
target_link_libraries(jakago_without_cuda PRIVATE jakago_commands ${CMAKE_DL_LIBS})

add_custom_target(jakago_bundle_parts ALL DEPENDS jakago_bundled jakago_starter)

if(JAKAGO_HAS_CUDA)
    add_subdirectory(ptx)
endif()

# Surrogates are trained afresh in every test run, and then shared within it.
add_test(NAME empty_cache COMMAND ${CMAKE_COMMAND} -E rm -rf ${cache})
set_tests_properties(empty_cache PROPERTIES FIXTURES_SETUP cache)

# One process for all, because the tests share solved models and each uses every core.
add_test(NAME library COMMAND jakago_tests --gtest_filter=-Slow*)
add_test(NAME program
    COMMAND ${PROJECT_SOURCE_DIR}/build/venv/bin/python -m pytest -q -n logical --dist worksteal -m "not slow" ${CMAKE_CURRENT_SOURCE_DIR})
set_tests_properties(library program PROPERTIES
    FIXTURES_REQUIRED cache
    ENVIRONMENT "RC_PARAMS=seed=1;JAKAGO_CACHE=${cache};JAKAGO_PROGRAM=$<TARGET_FILE:jakago>")

# The fuzz targets are built here too, so that they are kept compiling and are linted.
add_library(jakago_fuzz_targets OBJECT fuzz/targets.cpp)
target_compile_options(jakago_fuzz_targets PRIVATE -O0)
target_link_libraries(jakago_fuzz_targets PRIVATE jakago_host)
