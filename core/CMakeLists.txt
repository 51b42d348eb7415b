file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)
if(NOT UNIX)
    list(FILTER sources EXCLUDE REGEX "_unix\\.cpp$")
endif()

add_library(rackpanel_core STATIC ${sources} ${PROJECT_SOURCE_DIR}/resources/demo.qrc)
target_include_directories(rackpanel_core PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(rackpanel_core PUBLIC Qt6::Core Qt6::Network PRIVATE Qt6::SerialPort)
