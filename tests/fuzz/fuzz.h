#pragma once

#include "core/base/json.h"

#include <QByteArray>

#include <cstdint>

namespace rackpanel::fuzz {

/// Each target defines this.
void check(const QByteArray &bytes);

inline void require(bool holds, const char *promise)
{
    if (!holds)
        qFatal("Broken promise: %s", promise);
}

/// Every comment in the value, sorted.
inline QStringList commentsOf(const Json &json)
{
    QStringList comments = json.commentsBefore + json.commentsInside + json.commentsAfter;
    for (const Json &child : json.children)
        comments += commentsOf(child);
    comments.sort();
    return comments;
}

} // namespace rackpanel::fuzz

// NOLINTNEXTLINE(misc-definitions-in-headers): each target is one file.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size)
{
    rackpanel::fuzz::check({reinterpret_cast<const char *>(data), static_cast<qsizetype>(size)});
    return 0;
}
