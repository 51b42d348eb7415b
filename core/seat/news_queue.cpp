#include "core/seat/news_queue.h"

namespace rackpanel {

void NewsQueue::add(const News &news)
{
    if (const auto *device = std::get_if<DeviceState>(&news)) {
        if (const auto place = m_places.constFind(device->id);
            place != m_places.cend() && *place >= m_taken) {
            m_waiting[*place - m_taken] = news;
            return;
        }
        m_places[device->id] = m_taken + m_waiting.size();
    } else if (std::holds_alternative<news::Layout>(news)) {
        m_places.clear();
    }
    const auto *progress = std::get_if<news::Progress>(&news);
    const bool isPast =
        std::holds_alternative<Activity>(news) || std::holds_alternative<Traffic>(news)
        || std::holds_alternative<Report>(news) || (progress && progress->total > 0);
    if (!isPast || m_waiting.size() < capacity)
        m_waiting.push_back(news);
}

News NewsQueue::take()
{
    News news = std::move(m_waiting.front());
    m_waiting.pop_front();
    ++m_taken;
    return news;
}

} // namespace rackpanel
