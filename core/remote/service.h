#pragma once

#include "core/commands/dispatcher.h"
#include "core/model/state.h"
#include "core/remote/throttled_log.h"

#include <QTimer>

namespace rackpanel {

/// Base class of the network services. It follows the rack file, retries after a failure, publishes
/// its state to the windows, and keeps clients from flooding the activity log.
class Service : public QObject
{
    Q_OBJECT

public:
    /// Calls configure() now, and after each change of the rack file.
    void start();
    const ServiceState &state() const { return m_state; }

signals:
    void changed(const rackpanel::ServiceState &state);

protected:
    /// The pause before another try doubles from `firstPause` up to `longestPause`.
    Service(ServiceState::Kind kind, Dispatcher &dispatcher, Duration firstPause = 2s,
            Duration longestPause = 2s);

    /// Starts, stops or reconfigures the service to match the rack file.
    virtual void configure() = 0;
    virtual void retry() { configure(); }

    Dispatcher &dispatcher() const { return m_dispatcher; }
    Rack &rack() const { return m_dispatcher.rack(); }
    /// For failures that a client can repeat at any rate.
    ThrottledLog &log() { return m_log; }

    /// Logs `text`, and clears the trouble.
    void setRunning(int port, const QString &text);
    /// `trouble` is empty if the service is meant to be off.
    void setStopped(const QString &trouble = {});
    /// Logs `trouble` if it differs from the previous one.
    void setTrouble(const QString &trouble);
    void setClients(const QStringList &clients);

    void retryLater();
    void retryNow() { m_retry.start(0); }
    void cancelRetry() { m_retry.stop(); }
    bool isRetryPending() const { return m_retry.isActive(); }
    void resetRetryPause() { m_pause = m_firstPause; }

private:
    Dispatcher &m_dispatcher;
    ThrottledLog m_log;
    ServiceState m_state;
    Duration m_firstPause;
    Duration m_longestPause;
    Duration m_pause;
    QTimer m_retry;
};

} // namespace rackpanel
