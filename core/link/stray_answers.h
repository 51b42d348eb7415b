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
        m_machines[machine].wait(now, quietTimeouts * timeout);
    }

    /// More may follow an answer that nobody asked for, or that comes while strays are expected.
    void noteAnswer(int machine, bool wasAskedFor, Duration now, Duration timeout)
    {
        Machine &known = m_machines[machine];
        // A unit that says things twice shows it after its first answer, and is then waited for.
        known.repeats |= !wasAskedFor && known.quiet <= repeatTime;
        if (known.quiet > 0us)
            known.clearAt = std::min(known.latest, now + known.quiet);
        else if (!wasAskedFor)
            expect(machine, now, timeout);
        else if (!std::exchange(known.hasAnswered, true) || known.repeats)
            known.wait(now, repeatTime);
    }

    /// The line has been quiet for long enough, so the answers from now on are in step.
    void forget(int machine) { m_machines[machine].wait(Duration::min(), 0us); }

private:
    /// A unit that is slower than this counts as offline anyway.
    static constexpr int quietTimeouts = 4;
    static constexpr Duration repeatTime = 40ms;

    struct Machine
    {
        Duration quiet{};
        Duration clearAt = Duration::min();
        Duration latest = Duration::min();
        bool hasAnswered = false;
        bool repeats = false;

        void wait(Duration now, Duration span)
        {
            quiet = span;
            clearAt = now + span;
            // A unit that never falls quiet must not hold back its reads for good.
            latest = now + 3 * span;
        }
    };

    QMap<int, Machine> m_machines;
};

} // namespace rackpanel
