file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.h)

add_library(rackpanel_ui STATIC ${sources} ${PROJECT_SOURCE_DIR}/resources/icons.qrc)
target_link_libraries(rackpanel_ui PUBLIC rackpanel_core Qt6::Widgets PRIVATE Qt6::Svg)
