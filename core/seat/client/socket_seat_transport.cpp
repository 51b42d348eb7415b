#include "core/seat/client/socket_seat_transport.h"

#include "core/seat/command_wire.h"
#include "core/seat/seat_wire.h"

namespace rackpanel {
namespace {

using ContactKind = events::Contact::Kind;

constexpr auto holderSilence = 3500ms;

} // namespace

SocketSeatTransport::SocketSeatTransport(const RackLock &lock)
    : m_holder(lock.holder()), m_program(lock.holderProgram())
{
    m_silence.setSingleShot(true);
    m_silence.callOnTimeout(this, &SocketSeatTransport::onSilence);
    m_silence.start(holderSilence);
    connect(&m_socket, &QLocalSocket::readyRead, this, &SocketSeatTransport::onReadable);
    connect(
        &m_socket, &QLocalSocket::stateChanged, this,
        [this](QLocalSocket::LocalSocketState state) {
            if (state == QLocalSocket::UnconnectedState)
                end(tr("%1 no longer serves this window.").arg(m_holder));
        },
        Qt::QueuedConnection);
    m_socket.connectToServer(lock.socketName());
}

SocketSeatTransport::~SocketSeatTransport()
{
    m_socket.disconnect(this);
}

void SocketSeatTransport::send(const SeatCall &call)
{
    if (m_socket.state() == QLocalSocket::ConnectedState) {
        m_socket.write(wire::encodeCall(call));
        m_socket.flush();
    }
}

bool SocketSeatTransport::wait(QDeadlineTimer deadline)
{
    const bool ready =
        m_socket.canReadLine()
        || (m_socket.state() == QLocalSocket::ConnectedState
            && m_socket.waitForReadyRead(static_cast<int>(deadline.remainingTime())));
    // Qt does not emit readyRead() again while one of its slots is running.
    onReadable();
    if (m_socket.state() == QLocalSocket::UnconnectedState)
        end(tr("%1 no longer serves this window.").arg(m_holder));
    return ready;
}

void SocketSeatTransport::onReadable()
{
    while (m_contact != ContactKind::Ended && m_socket.canReadLine()) {
        m_silence.start(holderSilence);
        if (m_contact == ContactKind::Silent) {
            setContact(ContactKind::Good);
            continue;
        }
        const QByteArray line = m_socket.readLine();
        if (line.startsWith('{'))
            onGreeting(line);
        else if (const std::optional<SeatEvent> event = wire::decodeEvent(line); event && m_contact)
            emit eventReceived(*event);
        else
            end(tr("%1 has said something that this window cannot read.").arg(m_holder));
    }
}

void SocketSeatTransport::onGreeting(const QByteArray &line)
{
    if (m_contact)
        return;
    const std::optional<wire::Message> message = wire::decode(line);
    const auto *greeting = message ? std::get_if<wire::Greeting>(&*message) : nullptr;
    m_isIncompatible = !greeting || greeting->protocolId != wire::seatProtocolId();
    if (m_isIncompatible) {
        end(wire::otherVersionText(m_holder));
        return;
    }
    m_socket.write(wire::encode(wire::Attach{wire::seatProtocolId()}));
    setContact(ContactKind::Good);
}

void SocketSeatTransport::onSilence()
{
    // This process may be the one that stalled, so check for unread data first.
    if (wait(QDeadlineTimer(0)) || m_contact == ContactKind::Ended)
        return;
    const QString trouble = tr("%1 holds the rack but does not answer.").arg(m_holder);
    if (m_contact)
        setContact(ContactKind::Silent, trouble);
    else
        end(trouble);
}

void SocketSeatTransport::setContact(ContactKind kind, const QString &trouble)
{
    m_contact = kind;
    emit eventReceived(events::Contact{kind, m_holder, m_program, trouble});
}

void SocketSeatTransport::end(const QString &trouble)
{
    if (m_contact == ContactKind::Ended)
        return;
    m_silence.stop();
    m_socket.abort();
    setContact(ContactKind::Ended, trouble);
}

} // namespace rackpanel
