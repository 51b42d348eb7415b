install(TARGETS rackpanel rackctl rackctlw DESTINATION .)
install(FILES ../../README.md ../../CHANGELOG.md DESTINATION .)
install(DIRECTORY ../../docs DESTINATION .)

# windeployqt cannot run in a cross build, and misses the libraries that MSYS2's Qt needs. So this
# names Qt's plug-ins, and follows what they and the programs import.
set(plugins "")
foreach(entry platforms/QWindowsIntegrationPlugin styles/QWindowsVistaStylePlugin
        styles/QModernWindowsStylePlugin)
    get_filename_component(folder ${entry} DIRECTORY)
    get_filename_component(plugin ${entry} NAME)
    if(TARGET Qt6::${plugin})
        install(FILES $<TARGET_FILE:Qt6::${plugin}> DESTINATION ${folder})
        list(APPEND plugins $<TARGET_FILE:Qt6::${plugin}>)
    endif()
endforeach()

get_filename_component(compiler_folder ${CMAKE_CXX_COMPILER} DIRECTORY)
set(library_folders $<TARGET_FILE_DIR:Qt6::Core> ${compiler_folder} ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES})
configure_file(install_libraries.cmake.in install_libraries.cmake.in @ONLY)
file(GENERATE OUTPUT install_libraries_$<CONFIG>.cmake
    INPUT ${CMAKE_CURRENT_BINARY_DIR}/install_libraries.cmake.in)
install(SCRIPT ${CMAKE_CURRENT_BINARY_DIR}/install_libraries_$<CONFIG>.cmake)
if(MSVC)
    set(CMAKE_INSTALL_SYSTEM_RUNTIME_DESTINATION .)
    include(InstallRequiredSystemLibraries)
endif()

set(CPACK_GENERATOR ZIP)
set(CPACK_PACKAGE_FILE_NAME rackpanel-${PROJECT_VERSION}-windows)
set(CPACK_STRIP_FILES ON)
include(CPack)
