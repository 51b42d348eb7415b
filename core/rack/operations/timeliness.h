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
    /// The longest that an HTTP request may take to arrive.
    static constexpr Duration longestTransit = 1500ms;
    /// The longest that a command from the network may wait behind others.
    static constexpr Duration longestQueueing = 3s;

    Timeliness(StallWatch &stalls, const Clock &clock) : m_stalls(stalls), m_clock(clock) {}

    /// Fills in the times that the sender has left out.
    void stamp(Origin &origin);

    /// A command is stale if a stall has come since it was requested, or it was slow to arrive.
    QString staleReason(const Origin &origin);
    /// Applies `longestQueueing` to a change that has waited since `waitingSince`. A change that
    /// switches something off is never overdue.
    QString overdueReason(const Request &request, const Change &change,
                          Duration waitingSince) const;

private:
    StallWatch &m_stalls;
    const Clock &m_clock;
};

} // namespace rackpanel
