find_package(Qt6 REQUIRED COMPONENTS Test)

# GCC takes every reference from modelOf("...") for one to its argument.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
    add_compile_options(-Wno-dangling-reference)
endif()

# Windows also lacks the web server.
if(WIN32)
    set(other_system "_unix(_test)?\\.cpp$|/(http|group_key)_test\\.cpp$")
else()
    set(other_system "_windows(_test)?\\.cpp$")
endif()

# The macros of windows.h must not reach the other files of a unity batch.
file(GLOB_RECURSE windows_tests CONFIGURE_DEPENDS support/*_windows.cpp cli/*_windows_test.cpp)
if(WIN32)
    set_source_files_properties(${windows_tests} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()

file(GLOB support CONFIGURE_DEPENDS support/*.cpp support/*.h)
list(FILTER support EXCLUDE REGEX ${other_system})
add_library(test_support STATIC ${support})
target_link_libraries(test_support PUBLIC rackpanel_core Qt6::Test)
target_compile_definitions(test_support PUBLIC
    FIXTURES_DIR="${CMAKE_CURRENT_SOURCE_DIR}/fixtures"
    AEDES_DIR="${CMAKE_CURRENT_SOURCE_DIR}/aedes"
    PROGRAMS_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")

set(offscreen QT_QPA_PLATFORM=offscreen)
if(WIN32 AND CMAKE_CROSSCOMPILING)
    # Wine passes on a variable of Qt's only with this in front.
    string(PREPEND offscreen WINE)
endif()

# Sets `labels` to what ./dev check finds a suite by: its file, and the folder that it tests.
function(label_suite source)
    file(RELATIVE_PATH file ${PROJECT_SOURCE_DIR} ${source})
    string(REGEX REPLACE "^tests/(core|ui)/([a-z]+)[/_].*" "\\1/\\2" subject ${file})
    string(REGEX REPLACE "^tests/cli/(switching|usage)_test.cpp" "app/cli" subject ${subject})
    set(labels ${file} ${subject} PARENT_SCOPE)
endfunction()

# One executable per folder, since linking is slow; one CTest entry per NAME_test.cpp in it.
function(add_suites folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
    list(FILTER sources EXCLUDE REGEX ${other_system})
    add_executable(${folder}_tests ${sources})
    target_link_libraries(${folder}_tests PRIVATE test_support ${ARGN})
    set_target_properties(${folder}_tests PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    # Tests gain nothing from being optimised, and take twice as long to compile.
    target_compile_options(${folder}_tests PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O0>)
    # Qt 6.8's QTRY macros narrow a duration, and the warning falls on whoever uses them.
    if(Qt6_VERSION VERSION_GREATER_EQUAL 6.8 AND NOT MSVC)
        target_compile_options(${folder}_tests PRIVATE -Wno-conversion)
    endif()
    foreach(source IN LISTS sources)
        if(source MATCHES "([a-z0-9_]+)_test\\.cpp$")
            set(suite ${CMAKE_MATCH_1})
            label_suite(${source})
            add_test(NAME ${folder}.${suite} COMMAND ${folder}_tests ${suite})
            set_tests_properties(${folder}.${suite} PROPERTIES
                TIMEOUT 300 ENVIRONMENT ${offscreen} LABELS "${labels}")
        endif()
    endforeach()
endfunction()

add_suites(core)
add_suites(cli rackpanel_cli)
add_dependencies(cli_tests rackctl)
if(UNIX)
    add_library(preloaded_disk MODULE preload/disk_unix.cpp)
    set_target_properties(preloaded_disk PROPERTIES AUTOMOC OFF)
    target_compile_definitions(test_support PUBLIC PRELOAD_LIBRARY="$<TARGET_FILE:preloaded_disk>")
    add_dependencies(test_support preloaded_disk)
    # The longest suite starts first, or it would run alone at the end.
    set_tests_properties(cli.page_unix PROPERTIES COST 100)
else()
    target_compile_definitions(test_support PUBLIC PRELOAD_LIBRARY="")
    # The background service runs the rackctlw that is beside the program.
    add_dependencies(cli_tests rackctlw)
    set_target_properties(cli_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endif()

file(GLOB ui_support CONFIGURE_DEPENDS ui_support/*.cpp ui_support/*.h)
add_library(ui_support STATIC ${ui_support})
target_link_libraries(ui_support PUBLIC test_support rackpanel_ui rackpanel_cli)
use_precompiled_headers(test_support ui_support)
add_suites(ui ui_support)
add_dependencies(ui_tests rackctl rackpanel)
set_tests_properties(ui.small_screen PROPERTIES WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/ui
    ENVIRONMENT ${offscreen}:configfile=small_screen.json)
# The same tests, with the window attached to rackctl serve.
foreach(suite activity automation button_view changes controller grid handover layout levels mending misclicks
        presets relays services setup slips typing window)
    add_test(NAME ui.${suite}.held COMMAND ui_tests ${suite})
    set_tests_properties(ui.${suite}.held PROPERTIES
        TIMEOUT 300 ENVIRONMENT "${offscreen};RACKPANEL_HELD=1")
endforeach()

if(UNIX)
    add_subdirectory(bench EXCLUDE_FROM_ALL)
    add_subdirectory(screenshots EXCLUDE_FROM_ALL)
endif()

# Never built. It gives lint the compile commands of the files for Windows.
if(UNIX AND CMAKE_EXPORT_COMPILE_COMMANDS)
    file(GLOB windows_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/core/platform/windows/*.cpp)
    add_library(windows_only OBJECT EXCLUDE_FROM_ALL ${windows_sources} ${windows_tests})
    target_link_libraries(windows_only PRIVATE test_support Qt6::SerialPort)
    target_compile_definitions(windows_only PRIVATE ${windows_definitions})
endif()

if(RACKPANEL_FUZZ)
    add_subdirectory(fuzz)
endif()
