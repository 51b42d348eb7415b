#pragma once

#include "core/link/clock.h"

#include <QString>

#include <optional>

namespace rackpanel {

/// Where a sequence has got to.
struct RunningSequence
{
    quint64 operation = 0;
    QString name;
    /// Counted from 1.
    int step = 0;
    int steps = 0;
    QString text;
    /// By the rack's clock.
    std::optional<Duration> waitEnds;
};

} // namespace rackpanel
