add_library(jakago_kernels STATIC
    coarse/space.cpp
    cpu/backend.cpp
    cpu/bisection.cpp
    cpu/crew.cpp
    cpu/sweeps_baseline.cpp
    cpu/sweeps_scalar.cpp
    cpu/tiling.cpp)
target_link_libraries(jakago_kernels PUBLIC jakago_options OpenMP::OpenMP_CXX Threads::Threads)
# Only the headers: Debian's xsimd target also links xtl, which is neither needed nor installed.
target_include_directories(jakago_kernels SYSTEM PRIVATE ${xsimd_INCLUDE_DIRS})

# Without errno a square root is one instruction. The one-lane reference is kept from being vectorised.
target_compile_options(jakago_kernels PRIVATE -fno-math-errno -ffp-contract=fast)
# It passes a node's four doubles only to functions that are inlined, so their calling convention does not matter.
set_source_files_properties(cpu/sweeps_scalar.cpp PROPERTIES COMPILE_OPTIONS "-fno-tree-vectorize;-Wno-psabi")

if(JAKAGO_SANITIZE)
    # With every temporary guarded, a step is hundreds of times slower. Reads and writes of the heap stay checked.
    set_source_files_properties(cpu/sweeps_baseline.cpp PROPERTIES COMPILE_OPTIONS
        "-O2;-fno-sanitize=undefined;-fno-sanitize-address-use-after-scope;--param=asan-stack=0")
endif()
# Under the sanitizers the wide sweeps would take longer to compile than all the rest.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT JAKAGO_SANITIZE)
    target_compile_definitions(jakago_kernels PUBLIC JAKAGO_HAS_AVX)
    target_sources(jakago_kernels PRIVATE cpu/sweeps_avx2.cpp cpu/sweeps_avx512.cpp)
    # GCC 12 takes the deliberately undefined lanes in its own intrinsics for mistakes.
    set_source_files_properties(cpu/sweeps_avx512.cpp PROPERTIES COMPILE_OPTIONS
        "-mavx512f;-mavx512dq;-mavx512vl;-mfma;-Wno-uninitialized;$<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>")
    set_source_files_properties(cpu/sweeps_avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2;-mfma")
endif()

if(JAKAGO_HAS_CUDA)
    add_library(jakago_cuda STATIC cuda/device.cu)
    target_compile_options(jakago_cuda PRIVATE ${JAKAGO_NVCC_OPTIONS})
    target_link_libraries(jakago_cuda PRIVATE CUDA::cudart_static OpenMP::OpenMP_CXX)

    find_path(JAKAGO_THRUST_DIR thrust/version.h HINTS ${CUDAToolkit_INCLUDE_DIRS} PATH_SUFFIXES cccl REQUIRED)
    add_library(jakago_cuda_host STATIC EXCLUDE_FROM_ALL cuda/host.cpp)
    target_include_directories(jakago_cuda_host SYSTEM PRIVATE ${JAKAGO_THRUST_DIR} ${CUDAToolkit_INCLUDE_DIRS})
    target_compile_definitions(jakago_cuda_host
        PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_OMP
        INTERFACE JAKAGO_HAS_CUDA_HOST)
    target_compile_options(jakago_cuda_host PRIVATE -fno-math-errno)
    target_link_libraries(jakago_cuda_host PRIVATE jakago_options OpenMP::OpenMP_CXX)
else()
    add_library(jakago_cuda STATIC cuda/absent.cpp)
    add_library(jakago_cuda_host INTERFACE)
endif()
target_link_libraries(jakago_cuda PRIVATE jakago_options)
