#pragma once

#include "core/base/clock.h"

#include <QtGlobal>

#include <optional>

namespace rackpanel {

struct LineHealth
{
    qint64 sent = 0;
    qint64 received = 0;
    qint64 retries = 0;
    qint64 timeouts = 0;
    qint64 echoes = 0;
    qint64 discardedBytes = 0;
    /// A moving average.
    std::optional<Duration> roundTrip;
};

} // namespace rackpanel
