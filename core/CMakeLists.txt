set(resources ${PROJECT_SOURCE_DIR}/resources)
if(UNIX)
    set(system unix)
elseif(WIN32)
    set(system windows)
else()
    message(FATAL_ERROR "core/platform has no folder for ${CMAKE_SYSTEM_NAME}.")
endif()

find_package(PkgConfig QUIET)
add_optional_part(RACKPANEL_WEB libmicrohttpd remote/web/http_server microhttpd "the web server"
    LINUX_ONLY)
add_optional_part(RACKPANEL_MQTT libmosquitto remote/mqtt/session mosquitto "the MQTT bridge"
    LINUX_ONLY)
add_optional_part(RACKPANEL_QR qrcodegencpp base/qr qrcodegen "QR codes")

include(${PROJECT_SOURCE_DIR}/cmake/version.cmake)
configure_file(base/version.cpp.in version.cpp @ONLY)
set(version ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
# It changes with every commit, and must not take a batch of other files with it.
set_source_files_properties(${version} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_layer(base FOLDERS base LINKS Qt6::Network SOURCES ${version})
add_layer(platform FOLDERS platform platform/${system} USES base)
add_layer(storage FOLDERS storage USES platform)
add_layer(protocol FOLDERS protocol USES base)
add_layer(link FOLDERS link USES protocol platform)
add_layer(sim FOLDERS sim USES link)
add_layer(device FOLDERS device USES link)
add_layer(config FOLDERS config USES link storage SOURCES ${resources}/demo.qrc)
add_layer(presets FOLDERS presets USES config)
add_layer(labels FOLDERS labels USES presets)
add_layer(model FOLDERS model USES presets device)
add_layer(rack FOLDERS rack rack/operations rack/records rack/sequences rack/watch USES model sim)
add_layer(automation FOLDERS automation USES rack)
add_layer(commands FOLDERS commands USES automation)
add_layer(seat FOLDERS seat USES model)
add_layer(seat_client FOLDERS seat/client USES seat)
add_layer(seat_server FOLDERS seat/server USES seat commands)
add_layer(remote FOLDERS remote USES commands)
add_layer(mqtt FOLDERS remote/mqtt USES remote)
add_layer(videohub FOLDERS remote/videohub USES remote labels)
add_layer(web FOLDERS remote/web USES remote SOURCES ${resources}/web.qrc)

target_link_libraries(rackpanel_base PRIVATE part_qrcodegen)
target_link_libraries(rackpanel_platform PRIVATE Qt6::SerialPort)
if(WIN32)
    target_link_libraries(rackpanel_platform PRIVATE advapi32 shell32 user32 ws2_32)
endif()
target_link_libraries(rackpanel_link PRIVATE Qt6::SerialPort)
target_link_libraries(rackpanel_mqtt PRIVATE part_mosquitto)
target_link_libraries(rackpanel_web PRIVATE part_microhttpd)

# Every layer, for the tests.
add_library(rackpanel_core INTERFACE)
target_link_libraries(rackpanel_core INTERFACE
    rackpanel_seat_client rackpanel_seat_server rackpanel_mqtt rackpanel_videohub rackpanel_web)

# Compiled although unused, so that a build with Qt alone cannot break unseen.
get_property(unused GLOBAL PROPERTY UNUSED_SOURCES)
if(BUILD_TESTING AND unused)
    add_library(unused_stand_ins OBJECT ${unused})
    target_link_libraries(unused_stand_ins PRIVATE rackpanel_base)
endif()
