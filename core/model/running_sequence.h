#pragma once

#include "core/base/clock.h"
#include "core/base/result.h"
#include "core/base/text.h"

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
    QString group;
};

/// A running sequence is stopped by its name, so that must not change.
inline Result<> checkRenamable(const QString &name, const QList<RunningSequence> &running)
{
    if (std::ranges::count(running, name, &RunningSequence::name) == 0)
        return {};
    return Error{Text::tr("\"%1\" is running. Stop it before you rename it.").arg(name)};
}

} // namespace rackpanel
