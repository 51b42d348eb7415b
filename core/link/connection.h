#pragma once

#include "core/base/clock.h"
#include "core/link/transport.h"

namespace rackpanel {

/// Keeps a transport open. It tries again when the transport is lost, and it can replace a network
/// connection without the line going down.
class Connection : public QObject
{
    Q_OBJECT

public:
    enum class State { Closed, Opening, Open, Down };
    enum class CloseMode {
        Polite,
        Abrupt, ///< tells the far end, too, to drop what it has not passed on
    };

    Connection(std::unique_ptr<Transport> transport, Clock &clock);

    State state() const { return m_state; }
    /// Why it is down or closed.
    const QString &trouble() const { return m_trouble; }
    /// Open, and not between two network connections.
    bool isReady() const { return m_state == State::Open && m_renewal == Renewal::None; }
    bool isHalted() const { return m_halted; }
    const Transport &transport() const { return *m_transport; }

    /// Does nothing unless it is closed, or pausing after the far end hung up.
    void open();
    /// If it is down, tries again now instead of after its pause.
    void retry();
    void close(CloseMode mode);
    void write(const QByteArray &bytes) { m_transport->write(bytes); }
    /// Notes that a device was heard. A server that hangs up after that was merely tired of
    /// waiting.
    void markWorking() { m_working = true; }
    /// Throws away what has not arrived yet. Over a network, that takes a new connection.
    void discardUnsent();
    /// Goes down until resume(), or until the adapter is replugged.
    void halt(const QString &reason);
    void resume();

signals:
    void stateChanged();
    /// A network connection has ended, with whatever was on its way. The state stays.
    void interrupted();
    /// Its successor is ready.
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
