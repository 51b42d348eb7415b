set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

# Programs of their own, so that each loads only the libraries that it would in real life.
add_executable(launch_empty launch_empty.cpp)
target_link_libraries(launch_empty PRIVATE Qt6::Widgets)
add_executable(launch_rack launch_rack.cpp)
target_link_libraries(launch_rack PRIVATE rackpanel_ui rackpanel_cli)
add_executable(attached_window attached_window.cpp)
target_link_libraries(attached_window PRIVATE rackpanel_ui rackpanel_cli)

add_executable(bench main.cpp activity_bench.cpp edits_bench.cpp far_end.cpp library_bench.cpp
    matrix_bench.cpp measure.cpp mqtt_benches.cpp process_benches.cpp recall_timing.cpp
    schedule_bench.cpp soak_bench.cpp web_benches.cpp window_benches.cpp wire_benches.cpp)
target_link_libraries(bench PRIVATE ui_support Qt6::SerialPort)
add_dependencies(bench attached_window launch_empty launch_rack rackctl rackpanel)
