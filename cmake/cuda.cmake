# Sets JAKAGO_HAS_CUDA, and enables the language if there is a toolkit that can compile C++20.
set(JAKAGO_HAS_CUDA OFF)

if(JAKAGO_CUDA)
    include(CheckLanguage)
    check_language(CUDA)
endif()

if(JAKAGO_CUDA AND CMAKE_CUDA_COMPILER)
    # For this machine's GPU if it has one. Otherwise for Turing, with PTX that a driver compiles for any later GPU.
    execute_process(COMMAND nvidia-smi -L RESULT_VARIABLE no_gpu OUTPUT_QUIET ERROR_QUIET)
    if(no_gpu STREQUAL "0")
        set(CMAKE_CUDA_ARCHITECTURES native CACHE STRING "GPU architectures")
    endif()
    set(CMAKE_CUDA_ARCHITECTURES 75 CACHE STRING "GPU architectures")
    enable_language(CUDA)
    if(CMAKE_CUDA_COMPILER_VERSION VERSION_GREATER_EQUAL 12)
        find_package(CUDAToolkit REQUIRED)
        if(NOT CMAKE_CUDA20_STANDARD_COMPILE_OPTION)  # CMake 3.25.1 does not know nvcc's flag for it
            set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
            set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
        endif()
        set(JAKAGO_HAS_CUDA ON)
    endif()
endif()

if(JAKAGO_HAS_CUDA)
    message(STATUS "jakago: building the CPU and CUDA back ends")
elseif(JAKAGO_CUDA)
    message(STATUS "jakago: no CUDA toolkit of version 12 or later was found; building the CPU back end alone")
else()
    message(STATUS "jakago: JAKAGO_CUDA is off; building the CPU back end alone")
endif()
