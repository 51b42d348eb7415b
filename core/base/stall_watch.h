#pragma once

#include "core/base/clock.h"

#include <QObject>

namespace rackpanel {

/// Notices when this process has stood still: stopped, frozen, or asleep with its computer.
/// Whatever was asked before or during such a stall is out of date.
class StallWatch : public QObject
{
    Q_OBJECT

public:
    static constexpr Duration limit = 3s;

    struct Stall
    {
        Duration length{};
        /// The network stood still too, so peers may deliver old bytes for a long while yet.
        bool slept = false;
    };

    explicit StallWatch(Clock &clock);

    /// The earliest time at which input that arrives now may have been sent. Right after a stall
    /// that is the stall's start, since clicks and bytes wait in the system's buffers.
    Duration arrival();
    /// Whether a stall has ended since `askedAt`.
    bool isStale(Duration askedAt);
    /// Whether whatever arrives now is stale, since it may have waited out a stall.
    bool isRecovering() { return isStale(arrival()); }
    Duration ageOf(Duration askedAt) const { return m_clock.now() - askedAt; }
    /// Why a stale command is not carried out.
    QString staleReason() const;

signals:
    /// From the event loop, once for each stall.
    void stalled(const rackpanel::StallWatch::Stall &stall);

private:
    void check();
    void beat();

    Clock &m_clock;
    std::unique_ptr<Timer> m_timer;
    Duration m_lastSeen;
    Duration m_asleep;
    Duration m_stallEnd = Duration::min();
    Stall m_stall;
    int m_recoveryBeats = 0;
};

} // namespace rackpanel
