#pragma once

#include "core/base/clock.h"
#include "core/link/transport.h"

namespace rackpanel {

/// Keeps a transport open. Reopens it when it is lost, and can renew it without the line going
/// down.
class Connection : public QObject
{
    Q_OBJECT

public:
    enum class State { Closed, Opening, Open, Down };
    enum class CloseMode {
        Polite,
        Abrupt, ///< also makes the far end drop what it has not passed on
    };

    Connection(std::unique_ptr<Transport> transport, Clock &clock);

    State state() const { return m_state; }
    /// Why it is down or closed.
    const QString &trouble() const { return m_trouble; }
    /// Open, and not between two network connections.
    bool isReady() const { return m_state == State::Open && m_renewal == Renewal::None; }
    bool isHalted() const { return m_halted; }
    const Transport &transport() const { return *m_transport; }

    /// Does nothing unless the connection is closed, or pausing after the far end hung up.
    void open();
    /// If the connection is down, tries again now instead of after the pause.
    void retry();
    void close(CloseMode mode);
    void write(const QByteArray &bytes, int baud)
    {
        m_transport->setBaud(baud);
        m_transport->write(bytes);
    }
    /// Notes that a device was heard. A later hang-up then counts as an idle time-out, not a fault.
    void markWorking() { m_working = true; }
    /// Discards written bytes that are still in transit. Over a network, this reconnects.
    void discardUnsent();
    /// Does that, and opens a serial port anew too, in one step so that no other program gets it.
    void renew();
    /// Goes down until resume(), or until the adapter is replugged.
    void halt(const QString &reason);
    void resume();

signals:
    void stateChanged();
    /// A connection has ended, and bytes in transit are lost. state() stays Open.
    void interrupted();
    /// The connection that replaces an interrupted one is ready.
    void renewed();
    void received(const QByteArray &bytes);

private:
    enum class Renewal { None, Pausing, Connecting };

    void onOpened();
    void onLost(const QString &reason, Transport::Loss loss);
    void onTimer();
    void reopen();
    void end(State state, const QString &reason);

    std::unique_ptr<Transport> m_transport;
    std::unique_ptr<Timer> m_timer;
    State m_state = State::Closed;
    Renewal m_renewal = Renewal::None;
    QString m_trouble;
    bool m_working = false;
    bool m_halted = false;
};

} // namespace rackpanel
