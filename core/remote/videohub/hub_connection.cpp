#include "core/remote/videohub/hub_connection.h"

#include "core/base/endpoint.h"

#include <QDeadlineTimer>
#include <QTcpSocket>

namespace rackpanel {
namespace {

qsizetype blockBytes(const HubBlock &block)
{
    return std::accumulate(block.lines.begin(), block.lines.end(), block.header.size(),
                           [](qsizetype sum, const QByteArray &line) { return sum + line.size(); });
}

} // namespace

HubConnection::HubConnection(QTcpSocket *socket, StallWatch &stalls, QObject *parent)
    : QObject(parent),
      m_socket(socket),
      m_stalls(stalls),
      m_unread(socket->socketDescriptor()),
      m_address(plainAddress(socket->peerAddress()).toString())
{
    socket->setParent(this);
    socket->setReadBufferSize(HubParser::maxBlockBytes);
    socket->setSocketOption(QAbstractSocket::LowDelayOption, 1);
    // Idle clients are never dropped, so only TCP keep-alive detects one that has vanished.
    socket->setSocketOption(QAbstractSocket::KeepAliveOption, 1);
    connect(socket, &QTcpSocket::readyRead, this, &HubConnection::onReadable);
    connect(socket, &QTcpSocket::disconnected, this, &HubConnection::onDisconnected);
    m_deferral.setSingleShot(true);
    m_deferral.callOnTimeout(this, [this] { send("ACK\n\n"); });
}

bool HubConnection::isOnThisComputer() const
{
    return QHostAddress(m_address).isLoopback()
           || m_socket->peerAddress() == m_socket->localAddress();
}

void HubConnection::send(const QByteArray &block)
{
    if (m_open && m_socket->bytesToWrite() > maxUnsentBytes)
        drop(tr("it left more than %1 MiB unread").arg(maxUnsentBytes >> 20));
    if (m_open)
        m_socket->write(block);
}

void HubConnection::flush()
{
    if (m_open)
        m_socket->flush();
}

void HubConnection::answerDeferred(bool accepted)
{
    if (!m_deferral.isActive())
        return;
    m_deferral.stop();
    send(accepted ? "ACK\n\n" : "NAK\n\n");
}

void HubConnection::enqueue(const QByteArray &bytes)
{
    for (const HubBlock &block : m_parser.feed(bytes)) {
        m_queue.enqueue({block, m_stalls.arrival()});
        m_queuedBytes += blockBytes(block);
    }
    if (!m_parser.violation().isEmpty())
        drop(m_parser.violation());
    else if (m_queue.size() > maxQueuedBlocks || m_queuedBytes > maxQueuedBytes)
        drop(tr("it had more than %1 requests waiting").arg(maxQueuedBlocks));
}

void HubConnection::onReadable()
{
    enqueue(m_socket->readAll());
    if (m_open && !std::exchange(m_working, true))
        work();
}

void HubConnection::onDisconnected()
{
    if (!m_open)
        return;
    enqueue(m_unread.read(maxQueuedBytes));
    // Deferred, since the socket can disconnect in the middle of Hub::push().
    if (!m_queue.isEmpty() && !std::exchange(m_working, true))
        QTimer::singleShot(0, this, &HubConnection::work);
    close({});
}

void HubConnection::work()
{
    // Serve a burst in slices, so that the serial lines and other clients get their turn.
    const QDeadlineTimer slice(5, Qt::PreciseTimer);
    while (!m_queue.isEmpty() && !m_deferral.isActive() && !slice.hasExpired()) {
        const auto [block, askedAt] = m_queue.dequeue();
        m_queuedBytes -= blockBytes(block);
        emit request(block, askedAt);
    }
    // Qt discards what is unsent once it sees that the client has closed its sending half.
    flush();
    m_working = !m_queue.isEmpty();
    if (m_working)
        QTimer::singleShot(1, this, &HubConnection::work);
    else if (!m_open)
        deleteLater();
}

void HubConnection::drop(const QString &reason)
{
    m_queue.clear();
    close(reason);
    m_socket->abort();
}

void HubConnection::close(const QString &reason)
{
    if (!std::exchange(m_open, false))
        return;
    m_unread.release();
    emit closed(reason);
    if (!m_working)
        deleteLater();
}

} // namespace rackpanel
