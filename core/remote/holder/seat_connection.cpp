#include "core/remote/holder/seat_connection.h"

#include "core/remote/holder/command_wire.h"
#include "core/remote/holder/seat_wire.h"

#include <QLocalSocket>

namespace rackpanel {

SeatConnection::SeatConnection(QLocalSocket *socket, std::unique_ptr<Channel> attendant)
    : QObject(socket), m_socket(socket), m_attendant(std::move(attendant))
{
    m_soon.setSingleShot(true);
    m_soon.callOnTimeout(this, &SeatConnection::flush);
    connect(m_attendant.get(), &Channel::told, this, &SeatConnection::onNews);
    connect(socket, &QLocalSocket::readyRead, this, &SeatConnection::onReadable);
    onReadable();
}

void SeatConnection::onReadable()
{
    while (m_socket->canReadLine()) {
        const std::optional<Query> query = wire::decodeQuery(m_socket->readLine());
        if (!query) {
            m_socket->abort();
            return;
        }
        m_attendant->send(*query);
    }
    if (m_socket->bytesAvailable() > wire::maxLineSize)
        m_socket->abort();
}

void SeatConnection::onNews(const News &news)
{
    const auto *device = std::get_if<DeviceState>(&news);
    if (device && m_places.contains(device->id)) {
        m_outbox[m_places[device->id]] = news;
        return;
    }
    if (device)
        m_places[device->id] = m_outbox.size();
    else if (std::holds_alternative<news::Layout>(news))
        m_places.clear();
    m_outbox.push_back(news);
    m_soon.start(0);
}

void SeatConnection::flush()
{
    m_places.clear();
    QByteArray bytes;
    for (const News &news : std::exchange(m_outbox, {})) {
        const QByteArray line = wire::encodeNews(news);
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
