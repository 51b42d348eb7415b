#include "core/remote/throttled_log.h"

#include "core/rack/records/activity_log.h"

namespace rackpanel {

void ThrottledLog::add(const QString &text, const Requester &by)
{
    constexpr qsizetype mostPerMinute = 20;
    const Duration now = m_clock.now();
    m_told.removeIf([now](const auto &each) { return now - each.value() > 1min; });
    if (m_told.size() >= mostPerMinute || m_told.contains(text + by.toText()))
        return;
    m_told[text + by.toText()] = now;
    m_log.addFailure(text, by);
}

} // namespace rackpanel
