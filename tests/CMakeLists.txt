find_package(Qt6 REQUIRED COMPONENTS Test)

# GCC takes every reference from modelOf("...") for one to its argument.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
    add_compile_options(-Wno-dangling-reference)
endif()

file(GLOB support CONFIGURE_DEPENDS support/*.cpp support/*.h)
add_library(test_support STATIC ${support})
target_link_libraries(test_support PUBLIC rackpanel_core Qt6::Test)
target_compile_definitions(test_support PUBLIC
    FIXTURES_DIR="${CMAKE_CURRENT_SOURCE_DIR}/fixtures"
    AEDES_DIR="${CMAKE_CURRENT_SOURCE_DIR}/aedes"
    PROGRAMS_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")

# One executable per folder, since linking is slow; one CTest entry per NAME_test.cpp in it.
function(add_suites folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp ${folder}/*.h)
    add_executable(${folder}_tests ${sources})
    target_link_libraries(${folder}_tests PRIVATE test_support ${ARGN})
    set_target_properties(${folder}_tests PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    # Tests gain nothing from being optimised, and take twice as long to compile.
    target_compile_options(${folder}_tests PRIVATE -O0)
    # Qt 6.8's QTRY macros narrow a duration, and the warning falls on whoever uses them.
    if(Qt6_VERSION VERSION_GREATER_EQUAL 6.8)
        target_compile_options(${folder}_tests PRIVATE -Wno-conversion)
    endif()
    foreach(source IN LISTS sources)
        if(source MATCHES "([a-z0-9_]+)_test\\.cpp$")
            add_test(NAME ${folder}.${CMAKE_MATCH_1} COMMAND ${folder}_tests ${CMAKE_MATCH_1})
            set_tests_properties(${folder}.${CMAKE_MATCH_1} PROPERTIES
                TIMEOUT 300 ENVIRONMENT QT_QPA_PLATFORM=offscreen)
        endif()
    endforeach()
endfunction()

add_suites(core)
add_suites(cli rackpanel_cli)
add_library(slow_sync MODULE preload/slow_sync_unix.cpp)
set_target_properties(slow_sync PROPERTIES AUTOMOC OFF)
target_compile_definitions(cli_tests PRIVATE SLOW_SYNC_LIBRARY="$<TARGET_FILE:slow_sync>")
add_dependencies(cli_tests rackctl slow_sync)
# The longest suite starts first, or it would run alone at the end.
set_tests_properties(cli.page_unix PROPERTIES COST 100)

file(GLOB ui_support CONFIGURE_DEPENDS ui_support/*.cpp ui_support/*.h)
add_library(ui_support STATIC ${ui_support})
target_link_libraries(ui_support PUBLIC test_support rackpanel_ui rackpanel_cli)
add_suites(ui ui_support)
add_dependencies(ui_tests rackctl rackpanel)
set_tests_properties(ui.small_screen PROPERTIES ENVIRONMENT
    QT_QPA_PLATFORM=offscreen:configfile=${CMAKE_CURRENT_SOURCE_DIR}/ui/small_screen.json)
# The same tests, with the window attached to rackctl serve.
foreach(suite activity automation controller grid layout levels misclicks presets relays services setup typing window)
    add_test(NAME ui.${suite}.held COMMAND ui_tests ${suite})
    set_tests_properties(ui.${suite}.held PROPERTIES
        TIMEOUT 300 ENVIRONMENT "QT_QPA_PLATFORM=offscreen;RACKPANEL_HELD=1")
endforeach()

add_subdirectory(bench EXCLUDE_FROM_ALL)
add_subdirectory(screenshots EXCLUDE_FROM_ALL)

if(RACKPANEL_FUZZ)
    add_subdirectory(fuzz)
endif()
