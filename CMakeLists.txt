cmake_minimum_required(VERSION 3.21)
project(Rackpanel VERSION 0.4.0 LANGUAGES CXX
    DESCRIPTION "Control panel for Kramer video switchers and Velleman relay cards")

option(RACKPANEL_WERROR "Treat compiler warnings as errors" OFF)
option(RACKPANEL_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(RACKPANEL_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)
option(BUILD_TESTING "Build the tests" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_AUTOMOC ON)
# moc needs no library built first, so lint builds none and the rest build side by side.
set(CMAKE_AUTOGEN_ORIGIN_DEPENDS OFF)
set(CMAKE_AUTORCC ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_package(Qt6 6.4 REQUIRED COMPONENTS Core Network SerialPort Svg Widgets)

add_compile_definitions(QT_DISABLE_DEPRECATED_BEFORE=0x060400 QT_NO_FOREACH)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    # Designated initialisers leave fields at their defaults on purpose.
    add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wnon-virtual-dtor
        -Woverloaded-virtual -Wold-style-cast -Wno-sign-conversion -Wno-missing-field-initializers)
elseif(MSVC)
    add_compile_options(/W3 /utf-8 /bigobj /Zc:preprocessor)
endif()
if(MINGW)
    # A unity batch has more sections than a plain object file can hold.
    add_compile_options(-Wa,-mbig-obj)
endif()
# For Windows 10 version 1809, which is also the oldest that Qt 6 runs on.
set(windows_definitions NOMINMAX WIN32_LEAN_AND_MEAN NTDDI_VERSION=0x0A000006 _WIN32_WINNT=0x0A00)
if(WIN32)
    add_compile_definitions(${windows_definitions})
endif()
if(RACKPANEL_WERROR)
    add_compile_options($<IF:$<BOOL:${MSVC}>,/WX,-Werror>)
endif()
if(RACKPANEL_SANITIZE)
    add_compile_definitions(_GLIBCXX_ASSERTIONS)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
    # GCC compiles the checks faster as calls than inline.
    add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=0>)
    add_link_options(-fsanitize=address,undefined)
endif()
if(RACKPANEL_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
endif()

include(cmake/layers.cmake)
include(cmake/precompiled.cmake)
add_subdirectory(core)
add_subdirectory(ui)
add_subdirectory(app)
# What is installed, and how it is packed.
if(WIN32)
    add_subdirectory(resources/windows)
else()
    add_subdirectory(resources/linux)
endif()
if(BUILD_TESTING)
    enable_testing()
    add_subdirectory(tests)
endif()
