# use_precompiled_headers(TARGET...)
#
# Has the targets share one parse of the headers that nearly every file gets from Qt. Only GCC on
# Linux does so. Lint uses Clang, and so still finds a missing include.
function(use_precompiled_headers)
    if(NOT (UNIX AND CMAKE_CXX_COMPILER_ID STREQUAL GNU))
        return()
    endif()
    if(NOT TARGET precompiled_headers)
        file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/empty.cpp CONTENT "")
        add_library(precompiled_headers OBJECT ${PROJECT_BINARY_DIR}/empty.cpp)
        set_target_properties(precompiled_headers PROPERTIES AUTOMOC OFF UNITY_BUILD OFF)
        target_link_libraries(precompiled_headers PRIVATE Qt6::Core)
        target_precompile_headers(precompiled_headers PRIVATE
            <QCoreApplication> <QDateTime> <QDir> <QHash> <QJsonArray> <QJsonObject> <QMap>
            <QMetaType> <QPointer> <QRegularExpression> <QSet> <QTimer> <QVariant>
            <algorithm> <chrono> <functional> <memory> <optional> <ranges> <variant>)
    endif()
    foreach(target IN LISTS ARGN)
        target_precompile_headers(${target} REUSE_FROM precompiled_headers)
    endforeach()
endfunction()
