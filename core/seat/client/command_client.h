#pragma once

#include "core/base/stall_watch.h"
#include "core/platform/system_clock.h"
#include "core/seat/client/ticket.h"
#include "core/seat/console.h"
#include "core/seat/rack_lock.h"

#include <QDeadlineTimer>
#include <QLocalSocket>

namespace rackpanel {

/// Gets one call carried out: by the rack's holder if there is one, or else by taking the lock.
/// Calls take their turns in the order in which they came.
class CommandClient : public QObject
{
    Q_OBJECT

public:
    enum class Stay {
        ForOneCommand,
        /// Survives a frozen holder, and waits for a brief holder to exit.
        UntilStopped,
    };

    CommandClient(RackLock &lock, Call call, Stay stay, Console &console);

    /// Consulted only if a brief holder has the rack. An endless call would keep that holder from
    /// ever exiting, so it first waits up to a second for the holder to leave.
    std::function<bool()> isEndless = [] { return false; };

    /// Ends in acquired(), failed() or the console's exit.
    void start();

signals:
    /// Nobody else holds the rack, and the lock is ours. The slot must start the command and listen
    /// for calls, since the next callers in the queue proceed once it returns.
    void acquired();
    void failed(const QString &reason);
    /// A warning about the holder. The call continues.
    void warned(const QString &reason);

private:
    enum class Phase { Seeking, Connecting, Greeted, Sent, Over };

    void attempt();
    void seek(Ticket::Turn turn);
    bool waitsForBriefHolder();
    void onReadable();
    void onSilence();
    void onClosed();
    void fail(const QString &reason);

    RackLock &m_lock;
    Call m_call;
    Stay m_stay;
    Console &m_console;
    StallWatch m_stalls{systemClock()};
    std::optional<Ticket> m_ticket;
    Phase m_phase = Phase::Seeking;
    bool m_holderDiffers = false;
    QLocalSocket m_socket;
    QTimer m_retry;
    QTimer m_silence;
    QDeadlineTimer m_patience;
    QDeadlineTimer m_briefPatience{1s};
};

} // namespace rackpanel
