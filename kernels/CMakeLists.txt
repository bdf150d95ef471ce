add_library(jakago_kernels STATIC
    coarse/space.cpp
    cpu/backend.cpp
    cpu/bisection.cpp
    cpu/forces.cpp
    cpu/shapes_scalar.cpp
    cpu/sweeps_baseline.cpp
    cpu/sweeps_scalar.cpp
    cpu/thread_pool.cpp
    cpu/tiling.cpp
    engine.cpp
    pages.cpp)
target_link_libraries(jakago_kernels PUBLIC jakago_options OpenMP::OpenMP_CXX Threads::Threads)
# Only the headers: Debian's xsimd target also links xtl, which is neither needed nor installed.
target_include_directories(jakago_kernels SYSTEM PRIVATE ${xsimd_INCLUDE_DIRS})

# Without errno a square root is one instruction. The one-lane reference is kept from being vectorised.
target_compile_options(jakago_kernels PRIVATE -fno-math-errno -ffp-contract=fast)
# It passes a node's four doubles only to functions that are inlined, so their calling convention does not matter.
set_source_files_properties(cpu/sweeps_scalar.cpp PROPERTIES COMPILE_OPTIONS "-fno-tree-vectorize;-Wno-psabi")
set_source_files_properties(cpu/shapes_scalar.cpp PROPERTIES COMPILE_OPTIONS -ffp-contract=off)

if(JAKAGO_SANITIZE)
    # With every temporary guarded, a step is hundreds of times slower. Reads and writes of the heap stay checked.
    set_source_files_properties(cpu/sweeps_baseline.cpp PROPERTIES COMPILE_OPTIONS
        "-O2;-fno-sanitize=undefined;-fno-sanitize-address-use-after-scope;--param=asan-stack=0")
endif()
# Under the sanitizers the wide sweeps would take longer to compile than all the rest.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT JAKAGO_SANITIZE)
    target_compile_definitions(jakago_kernels PUBLIC JAKAGO_HAS_AVX)
    set(avx2 -mavx2 -mfma)
    # GCC 12 takes the deliberately undefined lanes in its own intrinsics for mistakes.
    set(avx512 -mavx512f -mavx512dq -mavx512vl -mfma -Wno-uninitialized $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
    foreach(lanes avx2 avx512)
        target_sources(jakago_kernels PRIVATE cpu/shapes_${lanes}.cpp cpu/sweeps_${lanes}.cpp)
        set_source_files_properties(cpu/sweeps_${lanes}.cpp PROPERTIES COMPILE_OPTIONS "${${lanes}}")
        set_source_files_properties(cpu/shapes_${lanes}.cpp PROPERTIES COMPILE_OPTIONS "${${lanes}};-ffp-contract=off")
    endforeach()
endif()

# The CUDA back end's engine is plain C++. It reaches a card through jakago_cuda.
add_library(jakago_cuda_engine STATIC
    cuda/backend.cpp cuda/batch.cpp cuda/forces.cpp cuda/launcher.cpp cuda/pool.cpp cuda/queue.cpp cuda/resident.cpp)
set_target_properties(jakago_cuda_engine PROPERTIES UNITY_BUILD ON)
target_compile_options(jakago_cuda_engine PRIVATE $<$<CONFIG:Release>:-O2>)
target_link_libraries(jakago_cuda_engine PUBLIC jakago_kernels PRIVATE PkgConfig::xxhash)

add_library(jakago_host_device STATIC EXCLUDE_FROM_ALL cuda/host_device.cpp)
target_compile_options(jakago_host_device PRIVATE -fno-math-errno)
target_link_libraries(jakago_host_device PRIVATE jakago_options OpenMP::OpenMP_CXX)

if(JAKAGO_HAS_CUDA)
    add_subdirectory(cuda/library)
else()
    add_library(jakago_cuda STATIC cuda/absent.cpp)
    add_library(jakago_cuda_shared SHARED EXCLUDE_FROM_ALL cuda/absent.cpp)
    foreach(library jakago_cuda jakago_cuda_shared)
        target_link_libraries(${library} PRIVATE jakago_options ${CMAKE_DL_LIBS})
    endforeach()
endif()
