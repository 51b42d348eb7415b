#include "core/seat/seat_event_queue.h"

namespace rackpanel {

void SeatEventQueue::add(const SeatEvent &event)
{
    if (const auto *device = std::get_if<DeviceState>(&event)) {
        if (const auto place = m_places.constFind(device->id);
            place != m_places.cend() && *place >= m_taken) {
            m_waiting[*place - m_taken] = event;
            return;
        }
        m_places[device->id] = m_taken + m_waiting.size();
    } else if (std::holds_alternative<events::Layout>(event)) {
        m_places.clear();
    }
    const auto *progress = std::get_if<events::Progress>(&event);
    const bool isPast =
        std::holds_alternative<Activity>(event) || std::holds_alternative<Traffic>(event)
        || std::holds_alternative<Report>(event) || (progress && progress->total > 0);
    if (!isPast || m_waiting.size() < capacity)
        m_waiting.push_back(event);
}

SeatEvent SeatEventQueue::take()
{
    SeatEvent event = std::move(m_waiting.front());
    m_waiting.pop_front();
    ++m_taken;
    return event;
}

} // namespace rackpanel
