#include "core/base/stall_watch.h"

#include "core/base/duration_text.h"

namespace rackpanel {
namespace {

constexpr Duration beatPause = 250ms;
/// The system's buffers count as drained after this many turns of the event loop, this far apart.
/// Time alone would not do, because a computer that has just woken is slow.
constexpr int recoveryBeats = 5;
constexpr Duration recoveryPause = 50ms;

} // namespace

StallWatch::StallWatch(Clock &clock)
    : m_clock(clock),
      m_timer(clock.createTimer([this] { beat(); })),
      m_lastSeen(clock.now()),
      m_asleep(clock.asleep())
{
    m_timer->start(beatPause);
}

Duration StallWatch::arrival()
{
    check();
    return m_recoveryBeats > 0 ? m_stallEnd - m_stall.length : m_lastSeen;
}

bool StallWatch::isStale(Duration askedAt)
{
    check();
    return askedAt < m_stallEnd;
}

QString StallWatch::staleReason() const
{
    return tr("The program stood still for %1. What was asked before or meanwhile is dropped, so "
              "that nothing switches late.")
        .arg(formatDuration(std::chrono::round<std::chrono::seconds>(m_stall.length)));
}

void StallWatch::check()
{
    const Duration now = m_clock.now();
    const Duration gap = now - std::exchange(m_lastSeen, now);
    if (gap <= limit)
        return;
    m_stallEnd = now;
    m_stall = {.length = gap, .slept = m_clock.asleep() - m_asleep > 1s};
    m_recoveryBeats = recoveryBeats + 1;
    m_timer->start(0us);
}

void StallWatch::beat()
{
    check();
    m_asleep = m_clock.asleep();
    const bool isNewStall = m_recoveryBeats > recoveryBeats;
    m_recoveryBeats = std::max(m_recoveryBeats - 1, 0);
    m_timer->start(m_recoveryBeats > 0 ? recoveryPause : beatPause);
    if (isNewStall)
        emit stalled(m_stall);
}

} // namespace rackpanel
