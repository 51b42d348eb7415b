#pragma once

#include "core/base/stall_watch.h"
#include "core/model/change.h"

namespace rackpanel {

/// Decides whether a command is too late. Each function returns the reason if it is, and otherwise
/// an empty text. The Dispatcher asks when a command arrives, the Sequencer before each step, and
/// the SendGuard before each frame.
class Timeliness
{
public:
    /// For an HTTP request to arrive.
    static constexpr Duration longestTransit = 1500ms;
    /// For a command from the network to wait behind others.
    static constexpr Duration longestQueueing = 3s;

    Timeliness(StallWatch &stalls, const Clock &clock) : m_stalls(stalls), m_clock(clock) {}

    /// Fills in the times that the sender has left out.
    void stamp(Origin &origin);

    /// The program has stood still since it was asked for, or it was too long on its way.
    QString staleReason(const Origin &origin);
    /// For a change that has not had its turn since `waitingSince`. One that switches something off
    /// may wait for any time.
    QString overdueReason(const Request &request, const Change &change,
                          Duration waitingSince) const;

private:
    StallWatch &m_stalls;
    const Clock &m_clock;
};

} // namespace rackpanel
