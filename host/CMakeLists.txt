# Writes the files as the entries of a map from their names to their text. A name keeps its ending unless that is of data.
function(embed_by_name output)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
    set(entries "")
    foreach(file IN LISTS ARGN)
        cmake_path(GET file FILENAME name)
        string(REGEX REPLACE "\\.(toml|json)$" "" name ${name})
        file(READ ${file} text)
        string(APPEND entries "{\"${name}\", R\"toml(${text})toml\"},\n")
    endforeach()
    file(CONFIGURE OUTPUT ${output} CONTENT "@entries@" @ONLY)
endfunction()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/host/app/(cli|library)/[^/]*$")
add_library(jakago_host STATIC ${sources})
compile_by_folder(jakago_host)
foreach(folder app/calculix app/fit app/open app/scan design/wall fem/model fem/ranks fem/solve/implicit io/mesh io/records
        materials/wire models/wall)  # each is a unit of its own
    file(GLOB_RECURSE members CONFIGURE_DEPENDS ${folder}/*.cpp)
    string(MAKE_C_IDENTIFIER in_${folder} group)
    set_source_files_properties(${members} PROPERTIES UNITY_GROUP ${group})
endforeach()
set_source_files_properties(fem/solve/implicit/response.cpp PROPERTIES UNITY_GROUP response)  # the slowest by far
set_source_files_properties(fem/ranks/communicator.cpp PROPERTIES UNITY_GROUP communicator)  # the bundle has one without MPI
target_compile_definitions(jakago_host PUBLIC EIGEN_DONT_PARALLELIZE JAKAGO_VERSION="${PROJECT_VERSION}")
target_compile_options(jakago_host PRIVATE -fno-math-errno $<$<CONFIG:Release>:-O2>)
target_link_libraries(jakago_host
    PUBLIC jakago_cuda_engine Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json
    PRIVATE Boost::headers Iconv::Iconv Threads::Threads jakago_cuda PkgConfig::clipper PkgConfig::clp PkgConfig::isal
        PkgConfig::utf8proc PkgConfig::xxhash tomlplusplus::tomlplusplus)

if(JAKAGO_MPI)
    set(MPI_CXX_SKIP_MPICXX ON)
    find_package(MPI REQUIRED COMPONENTS CXX)
    target_compile_definitions(jakago_host PRIVATE JAKAGO_HAS_MPI)
    target_link_libraries(jakago_host PRIVATE MPI::MPI_CXX)
endif()
# The sequential MUMPS has stand-ins for some of MPI's functions, so it must come after the real ones.
target_link_libraries(jakago_host PRIVATE jakago_mumps)

foreach(asset page.css viewer.js)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page/${asset})
    file(READ page/${asset} text)
    file(CONFIGURE OUTPUT ${asset}.inc CONTENT "R\"asset(@text@)asset\"" @ONLY)
endforeach()
file(GLOB codes CONFIGURE_DEPENDS codes/*.toml)
file(GLOB_RECURSE keys CONFIGURE_DEPENDS keys.toml)
embed_by_name(keys.inc ${keys})
list(REMOVE_ITEM codes ${keys})
embed_by_name(codes.inc ${codes})
file(GLOB wires CONFIGURE_DEPENDS materials/wire/trained/*.json)
embed_by_name(trained_wires.inc ${wires})
file(GLOB cases CONFIGURE_DEPENDS app/selftest/*.toml)
embed_by_name(selftest.inc ${cases})
embed_by_name(proof.inc ${PROJECT_SOURCE_DIR}/scenes/wall.toml ${CMAKE_CURRENT_SOURCE_DIR}/app/selftest/impact.toml)
target_include_directories(jakago_host PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

add_library(jakago_interface OBJECT app/library/library.cpp app/library/typed.cpp)
compile_by_folder(jakago_interface)
target_compile_options(jakago_interface PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(jakago_interface PUBLIC jakago_host)

# The scenes that `jakago new` prints are compiled in, so the program needs no files beside it.
file(GLOB templates CONFIGURE_DEPENDS models/*/*.toml)
list(REMOVE_ITEM templates ${keys})
list(APPEND templates ${PROJECT_SOURCE_DIR}/scenes/frame-dam.toml ${PROJECT_SOURCE_DIR}/scenes/stiffened-plate.toml)
embed_by_name(templates.inc ${templates})

file(GLOB page CONFIGURE_DEPENDS app/open/page/*)
list(FILTER page EXCLUDE REGEX "\\.ts$")
embed_by_name(page_files.inc ${page})
set(first_scenes tiers river-wall soft-clay cutting)
list(TRANSFORM first_scenes REPLACE ".+" "${PROJECT_SOURCE_DIR}/scenes/\\0.toml")
embed_by_name(first_scenes.inc ${CMAKE_CURRENT_SOURCE_DIR}/app/open/gravity-wall.toml ${first_scenes})

file(GLOB commands CONFIGURE_DEPENDS app/cli/*.cpp)
add_library(jakago_commands OBJECT ${commands})
compile_by_folder(jakago_commands)
target_include_directories(jakago_commands PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_options(jakago_commands PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(jakago_commands PUBLIC jakago_host jakago_cuda CLI11::CLI11 PkgConfig::httplib)
add_executable(jakago)
target_link_libraries(jakago PRIVATE jakago_commands)
