# The window links the commands too, since it carries them out when it holds the rack.
add_layer(cli FOLDERS cli host USES seat_client seat_server mqtt videohub web)

add_executable(rackctl rackctl.cpp)
target_link_libraries(rackctl PRIVATE rackpanel_cli)

add_executable(rackpanel rackpanel.cpp)
target_link_libraries(rackpanel PRIVATE rackpanel_cli rackpanel_ui)
