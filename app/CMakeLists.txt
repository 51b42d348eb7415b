# The window links the commands too, since it carries them out when it holds the rack.
add_layer(cli FOLDERS cli host USES seat_client seat_server mqtt videohub web)

add_executable(rackctl rackctl.cpp)
target_link_libraries(rackctl PRIVATE rackpanel_cli)

add_executable(rackpanel WIN32 rackpanel.cpp)
target_link_libraries(rackpanel PRIVATE rackpanel_cli rackpanel_ui)
use_precompiled_headers(rackctl rackpanel)

if(WIN32)
    # rackctl without a console, for the background service.
    add_executable(rackctlw WIN32 rackctl.cpp)
    target_link_libraries(rackctlw PRIVATE rackpanel_cli)
    add_dependencies(rackpanel rackctlw)

    enable_language(RC)
    foreach(program rackpanel rackctl rackctlw)
        configure_file(${PROJECT_SOURCE_DIR}/resources/windows/program.rc.in ${program}.rc @ONLY)
        target_sources(${program} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${program}.rc)
    endforeach()
endif()
