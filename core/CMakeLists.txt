file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
if(NOT UNIX)
    list(FILTER sources EXCLUDE REGEX "/platform/unix/")
endif()

find_package(PkgConfig QUIET)

# An optional library is used by one source, BASE_USER.cpp. Without it, BASE_absent.cpp says so.
macro(optional_part option module base user feature)
    option(${option} "Build ${feature}, if ${module} is found" ON)
    list(FILTER sources EXCLUDE REGEX "/${base}_(${user}|absent)\\.cpp$")
    if(${option} AND PkgConfig_FOUND)
        pkg_check_modules(${user} QUIET IMPORTED_TARGET GLOBAL ${module})
    endif()
    add_library(part_${user} INTERFACE)
    list(APPEND parts part_${user})
    if(TARGET PkgConfig::${user})
        target_sources(part_${user} INTERFACE ${base}_${user}.cpp)
        target_link_libraries(part_${user} INTERFACE PkgConfig::${user})
        list(APPEND stand_ins ${base}_absent.cpp)
    else()
        target_sources(part_${user} INTERFACE ${base}_absent.cpp)
        message(NOTICE "Left out: ${feature}. That needs pkg-config, ${module} and ${option}=ON.")
    endif()
endmacro()

optional_part(RACKPANEL_WEB libmicrohttpd remote/web/http_server microhttpd "the web server")
optional_part(RACKPANEL_MQTT libmosquitto remote/mqtt/session mosquitto "the MQTT bridge")
optional_part(RACKPANEL_QR qrcodegencpp base/qr qrcodegen "QR codes")

add_library(rackpanel_core STATIC ${sources}
    ${PROJECT_SOURCE_DIR}/resources/demo.qrc ${PROJECT_SOURCE_DIR}/resources/web.qrc)
target_include_directories(rackpanel_core PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(rackpanel_core PUBLIC Qt6::Core Qt6::Network PRIVATE Qt6::SerialPort ${parts})

# Compiled although unused, so that a build with Qt alone cannot break unseen.
if(BUILD_TESTING AND stand_ins)
    add_library(unused_stand_ins OBJECT ${stand_ins})
    target_link_libraries(unused_stand_ins PRIVATE Qt6::Network)
    target_include_directories(unused_stand_ins PRIVATE ${PROJECT_SOURCE_DIR})
endif()
