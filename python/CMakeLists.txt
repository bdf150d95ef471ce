find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m pybind11 --cmakedir
    OUTPUT_VARIABLE pybind11_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(pybind11 CONFIG REQUIRED)

pybind11_add_module(_core NO_EXTRAS core.cpp)
target_compile_options(_core PRIVATE -O1)
target_link_libraries(_core PRIVATE jakago_interface jakago_host)

if(SKBUILD)
    install(TARGETS _core DESTINATION jakago)
    install(TARGETS jakago DESTINATION ${SKBUILD_SCRIPTS_DIR})
else()
    # A whole package in the build folder, for the tests.
    set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/jakago)
    file(GLOB files RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS jakago/*.py)
    foreach(file IN LISTS files)
        configure_file(${file} ${file} COPYONLY)
    endforeach()
endif()
