# The program, the library with its header and CMake package, and a Debian package of them.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

add_library(jakago_library SHARED $<TARGET_OBJECTS:jakago_interface>)
set_target_properties(jakago_library PROPERTIES
    OUTPUT_NAME jakago EXPORT_NAME jakago VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_compile_features(jakago_library INTERFACE cxx_std_17)
target_include_directories(jakago_library INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(jakago_library PRIVATE jakago_host)
target_link_options(jakago_library PRIVATE LINKER:--exclude-libs,ALL)
add_dependencies(jakago jakago_library)  # so that whoever has built the program can install

install(TARGETS jakago)
install(TARGETS jakago_library EXPORT jakago)
install(DIRECTORY include/jakago TYPE INCLUDE)
install(DIRECTORY docs examples scenes TYPE DOC PATTERN __pycache__ EXCLUDE)
install(FILES CHANGELOG.md README.md TYPE DOC)
install(EXPORT jakago NAMESPACE jakago:: FILE jakago-config.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/jakago)
write_basic_package_version_file(jakago-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/jakago-config-version.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/jakago)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The jakago project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "How gabion walls lean, bulge and break")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "An explicit finite-element engine for wire mesh, stone, soil and steel.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_STRIP_FILES ON)
include(CPack)
