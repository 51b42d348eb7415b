#include "core/link/connection.h"

#include "core/base/logging.h"

namespace rackpanel {
namespace {

constexpr Duration reopenPause = 300ms;

} // namespace

Connection::Connection(std::unique_ptr<Transport> transport, Clock &clock)
    : m_transport(std::move(transport)), m_timer(clock.createTimer([this] { onTimer(); }))
{
    connect(m_transport.get(), &Transport::opened, this, &Connection::onOpened);
    connect(m_transport.get(), &Transport::lost, this, &Connection::onLost);
    connect(m_transport.get(), &Transport::received, this, &Connection::received);
}

void Connection::open()
{
    if (m_state == State::Closed) {
        m_state = State::Opening;
        reopen();
    } else if (m_renewal == Renewal::Pausing) {
        reopen();
    }
}

void Connection::retry()
{
    if (m_state != State::Down || m_halted)
        return;
    m_state = State::Opening;
    reopen();
}

void Connection::close(CloseMode mode)
{
    m_timer->stop();
    m_halted = false;
    if (mode == CloseMode::Abrupt)
        m_transport->discardUnsent();
    m_transport->close();
    if (m_state != State::Closed)
        end(State::Closed, tr("The link was closed before the device confirmed."));
}

void Connection::discardUnsent()
{
    if (m_transport->isNetwork())
        renew();
    else if (isReady())
        m_transport->discardUnsent();
}

void Connection::renew()
{
    if (!isReady())
        return;
    m_transport->discardUnsent();
    m_renewal = Renewal::Connecting;
    emit interrupted();
    if (m_renewal == Renewal::Connecting)
        reopen();
}

void Connection::halt(const QString &reason)
{
    m_halted = true;
    m_transport->discardUnsent();
    // A serial port stays open, so that replugging the adapter can be detected.
    if (!m_transport->isNetwork())
        m_timer->start(reopenPause);
    end(State::Down, reason);
}

void Connection::resume()
{
    if (!std::exchange(m_halted, false))
        return;
    m_state = State::Opening;
    reopen();
}

void Connection::onTimer()
{
    if (!m_halted)
        reopen();
    else if (m_transport->isReplaced())
        resume();
    else
        m_timer->start(reopenPause);
}

void Connection::reopen()
{
    m_timer->stop();
    if (m_renewal == Renewal::Pausing)
        m_renewal = Renewal::Connecting;
    m_transport->open();
}

void Connection::onOpened()
{
    qCDebug(linkLog) << this << "opened";
    m_working = false;
    m_trouble.clear();
    m_renewal = Renewal::None;
    if (std::exchange(m_state, State::Open) == State::Open)
        emit renewed();
    else
        emit stateChanged();
}

void Connection::onLost(const QString &reason, Transport::Loss loss)
{
    qCDebug(linkLog) << this << "lost:" << reason;
    m_halted = false;
    m_timer->start(reopenPause);
    if (loss == Transport::Loss::HungUp && isReady() && m_working) {
        m_renewal = Renewal::Pausing;
        emit interrupted();
    } else if (m_state != State::Down || m_trouble != reason) {
        end(State::Down, reason);
    }
}

void Connection::end(State state, const QString &reason)
{
    m_state = state;
    m_trouble = reason;
    m_renewal = Renewal::None;
    emit stateChanged();
}

} // namespace rackpanel
