#pragma once

#include "core/seat/messages.h"

#include <deque>

namespace rackpanel {

/// News that waits for a seat. A device's newer state takes the place of one that is still waiting.
class SeatEventQueue
{
public:
    /// Beyond so many, what merely tells of the past is left out.
    static constexpr size_t capacity = 20'000;

    void add(const SeatEvent &event);
    bool isEmpty() const { return m_waiting.empty(); }
    SeatEvent take();

private:
    std::deque<SeatEvent> m_waiting;
    /// Where each device's state is, counted from the first that was ever added.
    QHash<QString, size_t> m_places;
    size_t m_taken = 0;
};

} // namespace rackpanel
