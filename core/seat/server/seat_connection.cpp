#include "core/seat/server/seat_connection.h"

#include "core/seat/command_wire.h"
#include "core/seat/seat_wire.h"

#include <QLocalSocket>

namespace rackpanel {

SeatConnection::SeatConnection(QLocalSocket *socket, std::unique_ptr<SeatTransport> session)
    : QObject(socket), m_socket(socket), m_session(std::move(session))
{
    m_soon.setSingleShot(true);
    m_soon.callOnTimeout(this, &SeatConnection::flush);
    connect(m_session.get(), &SeatTransport::eventReceived, this, &SeatConnection::onEvent);
    connect(socket, &QLocalSocket::readyRead, this, &SeatConnection::onReadable);
    onReadable();
}

void SeatConnection::onReadable()
{
    while (m_socket->canReadLine()) {
        const std::optional<SeatCall> call = wire::decodeCall(m_socket->readLine());
        if (!call) {
            m_socket->abort();
            return;
        }
        m_session->send(*call);
    }
    if (m_socket->bytesAvailable() > wire::maxLineSize)
        m_socket->abort();
}

void SeatConnection::onEvent(const SeatEvent &event)
{
    m_outbox.add(event);
    m_soon.start(0);
}

void SeatConnection::flush()
{
    QByteArray bytes;
    while (!m_outbox.isEmpty()) {
        const QByteArray line = wire::encodeEvent(m_outbox.take());
        m_largestLine = std::max<qint64>(m_largestLine, line.size());
        bytes += line;
    }
    if (m_socket->bytesToWrite() > maxUnreadBytes + m_largestLine) {
        m_socket->abort();
    } else if (m_socket->state() == QLocalSocket::ConnectedState) {
        m_socket->write(bytes);
        m_socket->flush();
    }
}

} // namespace rackpanel
