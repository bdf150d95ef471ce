# CHOLMOD and UMFPACK on OpenBLAS. Before version 7, SuiteSparse has no CMake or pkg-config files.
pkg_check_modules(openblas REQUIRED IMPORTED_TARGET openblas)
find_path(JAKAGO_SUITESPARSE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(JAKAGO_CHOLMOD cholmod REQUIRED)
find_library(JAKAGO_UMFPACK umfpack REQUIRED)

add_library(jakago_suitesparse INTERFACE)
target_include_directories(jakago_suitesparse SYSTEM INTERFACE ${JAKAGO_SUITESPARSE_DIR})
target_link_libraries(jakago_suitesparse INTERFACE PkgConfig::openblas ${JAKAGO_CHOLMOD} ${JAKAGO_UMFPACK})
