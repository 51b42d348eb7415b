#pragma once

#include "core/remote/console.h"
#include "core/remote/rack_lock.h"

#include <QDeadlineTimer>
#include <QLocalSocket>
#include <QTimer>

namespace rackpanel {

/// Gets one call carried out: by the rack's holder if there is one, or else by taking the lock.
/// It waits its turn behind other one-shot commands.
class CommandClient : public QObject
{
    Q_OBJECT

public:
    CommandClient(RackLock &lock, Call call, Console &console);

    /// Ends in acquired(), failed() or the console's exit.
    void start();

signals:
    /// Nobody else holds the rack, and the lock is ours.
    void acquired();
    void failed(const QString &reason);

private:
    void attempt();
    void onReadable();
    void onClosed();
    void fail(const QString &reason);

    RackLock &m_lock;
    Call m_call;
    Console &m_console;
    QLocalSocket m_socket;
    QTimer m_retry;
    QTimer m_greeting;
    QDeadlineTimer m_patience;
    bool m_sent = false;
    bool m_over = false;
};

} // namespace rackpanel
