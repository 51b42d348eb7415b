# add_layer(NAME FOLDERS folder... [USES layer...] [LINKS library...] [SOURCES file...])
#
# Makes the library rackpanel_NAME from the files in FOLDERS. Its build fails if one of them
# includes a header from outside these folders and the layers that it uses, directly or not.
function(add_layer name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;USES;LINKS;SOURCES")
    set(target rackpanel_${name})
    list(TRANSFORM arg_USES PREPEND rackpanel_)

    set(files "")
    set(visible "")
    foreach(folder IN LISTS arg_FOLDERS)
        get_filename_component(folder ${folder} ABSOLUTE)
        file(GLOB found CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
        file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
        list(APPEND files ${found})
        list(APPEND visible ${folder})
    endforeach()
    foreach(used IN LISTS arg_USES)
        get_target_property(folders ${used} VISIBLE_FOLDERS)
        list(APPEND visible ${folders})
    endforeach()
    list(REMOVE_DUPLICATES visible)

    set(stamp ${CMAKE_CURRENT_BINARY_DIR}/${name}.includes)
    set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/check_includes.cmake)
    add_custom_command(OUTPUT ${stamp} DEPENDS ${files} ${script} VERBATIM
        COMMENT "Checking the includes of ${target}"
        COMMAND ${CMAKE_COMMAND} "-DFILES=${files}" "-DVISIBLE=${visible}" -P ${script}
        COMMAND ${CMAKE_COMMAND} -E touch ${stamp})

    get_property(optional GLOBAL PROPERTY OPTIONAL_SOURCES)
    list(REMOVE_ITEM files ${optional})
    add_library(${target} STATIC ${files} ${arg_SOURCES} ${stamp})
    set_target_properties(${target} PROPERTIES VISIBLE_FOLDERS "${visible}")
    target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR})
    target_link_libraries(${target} PUBLIC ${arg_USES} ${arg_LINKS})
    use_precompiled_headers(${target})
endfunction()

# add_optional_part(OPTION MODULE BASE USER FEATURE [LINUX_ONLY])
#
# Makes the target part_USER. It brings the pkg-config MODULE and its only user, BASE_USER.cpp, or
# else BASE_absent.cpp, which tells users that FEATURE was left out.
function(add_optional_part option module base user feature)
    option(${option} "Build ${feature}, if ${module} is found" ON)
    set(real ${CMAKE_CURRENT_SOURCE_DIR}/${base}_${user}.cpp)
    set(absent ${CMAKE_CURRENT_SOURCE_DIR}/${base}_absent.cpp)
    set_property(GLOBAL APPEND PROPERTY OPTIONAL_SOURCES ${real} ${absent})
    set(reason "That needs pkg-config, ${module} and ${option}=ON.")
    if(WIN32 AND LINUX_ONLY IN_LIST ARGN)
        set(reason "It is built only for Linux.")
    elseif(${option} AND PkgConfig_FOUND)
        pkg_check_modules(${user} QUIET IMPORTED_TARGET GLOBAL ${module})
    endif()
    add_library(part_${user} INTERFACE)
    if(TARGET PkgConfig::${user})
        target_sources(part_${user} INTERFACE ${real})
        target_link_libraries(part_${user} INTERFACE PkgConfig::${user})
        set_property(GLOBAL APPEND PROPERTY UNUSED_SOURCES ${absent})
    else()
        target_sources(part_${user} INTERFACE ${absent})
        message(NOTICE "Left out: ${feature}. ${reason}")
    endif()
endfunction()
