#pragma once

#include "core/protocol/k8090_codec.h"
#include "core/result.h"
#include "core/text.h"

namespace rackpanel::ui {

/// A time as people type it, within what a card can count.
inline Result<std::chrono::seconds> readRelayTime(const QString &text)
{
    const std::optional<std::chrono::seconds> time = parseDuration(text);
    if (!time)
        return Error{Text::tr("\"%1\" is not a time. Write it like 90, 90s, 5m, 1h30m or 1:30:00.")
                         .arg(text)};
    if (time->count() < 1 || *time > k8090::maxDelay)
        return Error{Text::tr("The card counts from 1s to %1 (%2 seconds).")
                         .arg(formatDuration(k8090::maxDelay), num(k8090::maxDelay.count()))};
    return *time;
}

} // namespace rackpanel::ui
