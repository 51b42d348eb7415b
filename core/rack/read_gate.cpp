#include "core/rack/read_gate.h"

#include <QScopedValueRollback>

namespace rackpanel {

ReadGate::ReadGate(Clock &clock) : m_clock(clock), m_timer(clock.createTimer([this] { release(); }))
{
}

void ReadGate::add(const QList<Read> &reads, Duration patience, QObject *context,
                   const Command &command)
{
    const Duration now = m_clock.now();
    const auto waiting =
        std::make_shared<Waiting>(Waiting{context, command, now, now + patience, reads.size()});
    m_waiting << waiting;
    for (const Read &read : reads) {
        // A weak pointer, since a read may end after the command has run or the gate is gone.
        read([this, weak = std::weak_ptr(waiting)](const Result<> &) {
            if (const std::shared_ptr<Waiting> still = weak.lock();
                still && --still->openReads == 0)
                release();
        });
    }
    release();
}

void ReadGate::release()
{
    if (m_isReleasing)
        return;
    const QScopedValueRollback releasing(m_isReleasing, true);
    while (!m_waiting.isEmpty()) {
        const Duration now = m_clock.now();
        const auto next = m_waiting.first()->openReads == 0
                              ? m_waiting.begin()
                              : std::ranges::find_if(m_waiting, [now](const auto &each) {
                                    return each->deadline <= now;
                                });
        if (next == m_waiting.end()) {
            m_timer->start(std::ranges::min(m_waiting, {}, &Waiting::deadline)->deadline - now);
            return;
        }
        const std::shared_ptr<Waiting> released = m_waiting.takeAt(next - m_waiting.begin());
        if (released->context)
            released->command(released->queuedAt);
    }
    m_timer->stop();
}

} // namespace rackpanel
