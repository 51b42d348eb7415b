file(GLOB folders CONFIGURE_DEPENDS *)
list(FILTER folders EXCLUDE REGEX "CMakeLists.txt$")

add_layer(ui FOLDERS ${folders} USES seat_client labels LINKS Qt6::Widgets
    SOURCES ${PROJECT_SOURCE_DIR}/resources/icons.qrc)
target_link_libraries(rackpanel_ui PRIVATE Qt6::Svg)

file(GLOB manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md
    ${PROJECT_SOURCE_DIR}/docs/images/*.png)
list(FILTER manual EXCLUDE REGEX "/(architecture|contributing|performance)\\.md$")
qt_add_resources(rackpanel_ui manual PREFIX /manual BASE ${PROJECT_SOURCE_DIR} FILES ${manual})
