# Compiles each folder of a target as one unit. Most of the time of the compiler, and of clang-tidy, goes on
# library headers, and this reads them once for a folder. So names within a folder must differ, private ones too.
function(compile_by_folder target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    foreach(source IN LISTS sources)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(RELATIVE_PATH folder)
        string(REGEX REPLACE "/.*" "" group "${folder}")
        string(MAKE_C_IDENTIFIER "in_${group}" group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()
