#pragma once

#include "core/base/clock.h"

#include <QMap>

namespace rackpanel {

/// Knows until when each machine may still send an anonymous answer that was given up on.
class StrayAnswers
{
public:
    Duration clearAt(int machine) const { return m_machines.value(machine).clearAt; }

    /// A question may still be answered, though nobody waits for that any more.
    void expect(int machine, Duration now, Duration timeout)
    {
        m_machines[machine] = {now + quietTimeouts * timeout, now + mostTimeouts * timeout};
    }

    /// More may follow an answer that nobody asked for, or that comes while strays are expected.
    void noteAnswer(int machine, bool wasAskedFor, Duration now, Duration timeout)
    {
        if (const auto span = m_machines.find(machine); span != m_machines.end())
            span->clearAt = std::min(span->latest, now + quietTimeouts * timeout);
        else if (!wasAskedFor)
            expect(machine, now, timeout);
    }

    /// The line has been quiet for long enough, so the answers from now on are in step.
    void forget(int machine) { m_machines.remove(machine); }

private:
    /// A unit that is slower than this counts as offline anyway.
    static constexpr int quietTimeouts = 4;
    /// A unit that never falls quiet must not hold back its reads for good.
    static constexpr int mostTimeouts = 12;

    struct Span
    {
        Duration clearAt = Duration::min();
        Duration latest = Duration::min();
    };

    QMap<int, Span> m_machines;
};

} // namespace rackpanel
