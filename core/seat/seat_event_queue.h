#pragma once

#include "core/seat/messages.h"

#include <deque>

namespace rackpanel {

/// Events waiting to be delivered to a seat. A device's newer state replaces one that is queued.
class SeatEventQueue
{
public:
    /// Beyond this size, activity, traffic, reports and intermediate progress are dropped.
    static constexpr size_t capacity = 20'000;

    void add(const SeatEvent &event);
    bool isEmpty() const { return m_waiting.empty(); }
    SeatEvent take();

private:
    std::deque<SeatEvent> m_waiting;
    /// The position of each device's queued state, counted from the first event ever added.
    QHash<QString, size_t> m_places;
    size_t m_taken = 0;
};

} // namespace rackpanel
