# The window links the commands too, since it carries them out when it holds the rack.
file(GLOB commands CONFIGURE_DEPENDS cli/*.cpp cli/*.h host/*.cpp host/*.h)
add_library(rackpanel_cli STATIC ${commands})
target_link_libraries(rackpanel_cli PUBLIC rackpanel_core)
target_compile_definitions(rackpanel_cli PUBLIC RACKPANEL_VERSION="${PROJECT_VERSION}")

add_executable(rackctl rackctl.cpp)
target_link_libraries(rackctl PRIVATE rackpanel_cli)

add_executable(rackpanel rackpanel.cpp)
target_link_libraries(rackpanel PRIVATE rackpanel_cli rackpanel_ui)
