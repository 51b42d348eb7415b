set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_executable(screenshots screenshots.cpp)
target_link_libraries(screenshots PRIVATE ui_support)
