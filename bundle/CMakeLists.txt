# What scripts/bundle packs. The program is the usual one, but for two things that come first in its link: ranks that
# need no MPI, and the CUDA code as a library that can be built again.
add_executable(jakago_bundled EXCLUDE_FROM_ALL ../host/fem/ranks/communicator.cpp)
target_compile_options(jakago_bundled PRIVATE -O1)
target_link_libraries(jakago_bundled PRIVATE -Wl,--no-as-needed jakago_cuda_shared -Wl,--as-needed jakago_commands)
# RPATH, unlike RUNPATH, also serves the libraries' own needs.
target_link_options(jakago_bundled PRIVATE LINKER:--disable-new-dtags)
set_target_properties(jakago_bundled PROPERTIES
    BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH "$ORIGIN/../gpu;$ORIGIN/../lib")
set_target_properties(jakago_cuda_shared PROPERTIES
    OUTPUT_NAME jakago_cuda LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_executable(jakago_starter EXCLUDE_FROM_ALL starter.cpp)
target_link_libraries(jakago_starter PRIVATE jakago_options)
target_link_options(jakago_starter PRIVATE -static)

set_target_properties(jakago_bundled jakago_starter PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
