#include "core/link/tcp_transport.h"

#include "core/base/clock.h"
#include "core/base/text.h"
#include "core/platform/private_folder.h"
#include "core/platform/socket_options.h"
#include "core/protocol/codec.h"

#include <QNetworkProxy>
#include <QScopedValueRollback>
#include <QUrl>

namespace rackpanel {
namespace {

constexpr auto connectTime = 1500ms;
/// Servers greet a client with a banner and with bytes left from earlier. Those must not pass for
/// answers or button presses, so the line opens only once they have gone by.
constexpr auto drainTime = 100ms;
/// After a longer outage, neither our commands nor a card's button presses may still arrive. The
/// kernel enforces this, so it holds even while this process is frozen.
constexpr auto outageTime = 3s;
constexpr qsizetype greetingSize = 3;

bool isTelnetNegotiation(QByteArrayView bytes)
{
    // IAC, then WILL, WON'T, DO or DON'T, then an assigned option.
    return bytes.size() >= greetingSize && byteAt(bytes, 0) == 0xFF && byteAt(bytes, 1) >= 0xFB
           && byteAt(bytes, 1) <= 0xFE && byteAt(bytes, 2) < 0x32;
}

} // namespace

TcpTransport::TcpTransport(QString address) : m_address(std::move(address))
{
    m_socket.setProxy(QNetworkProxy::NoProxy);
    m_timer.setSingleShot(true);
    m_timer.callOnTimeout(this, &TcpTransport::onTimer);
    connect(&m_socket, &QTcpSocket::connected, this, [this] {
        m_socket.setSocketOption(QAbstractSocket::LowDelayOption, 1);
        setDropsUnsentOnClose(m_socket.socketDescriptor(), true);
        giveUpAfter(m_socket.socketDescriptor(), outageTime);
        m_failures = 0;
        m_phase = Phase::Draining;
        m_timer.start(drainTime);
    });
    connect(&m_socket, &QTcpSocket::readyRead, this, &TcpTransport::read);
    connect(&m_socket, &QTcpSocket::errorOccurred, this, &TcpTransport::onError);
}

TcpTransport::~TcpTransport()
{
    close();
}

bool TcpTransport::claim()
{
    const Result<QString> folder = m_claim && m_claim->isOurs() ? Error{} : privateFolder();
    if (!folder)
        return true;
    const QUrl url(m_address);
    const QString host = url.host().replace("localhost", "127.0.0.1").replace(':', '_').left(200);
    const Result<bool> locked =
        m_claim.emplace(*folder + "/tcp-" + host + '-' + num(url.port())).tryLock();
    return !locked || *locked;
}

void TcpTransport::open()
{
    hangUp();
    if (!claim()) {
        emit lost(tr("Port %1 is in use by another Rackpanel on this computer. Close that, or work "
                     "through its rack.")
                      .arg(m_address));
        return;
    }
    m_phase = Phase::Connecting;
    m_greeting.clear();
    // The first try fails quickly. Later ones wait longer, to allow for a slow name lookup.
    m_timer.start(connectTime * (1 + m_failures % 3));
    const QUrl url(m_address);
    m_socket.connectToHost(url.host(), static_cast<quint16>(url.port()));
}

void TcpTransport::close()
{
    hangUp();
    m_claim.reset();
}

void TcpTransport::hangUp()
{
    // A TCP reset shows as an error in the server's log, so use one only to drop unsent bytes.
    if (m_socket.state() == QAbstractSocket::ConnectedState && !hasUnsent())
        setDropsUnsentOnClose(m_socket.socketDescriptor(), false);
    discardUnsent();
}

void TcpTransport::discardUnsent()
{
    m_phase = Phase::Closed;
    m_timer.stop();
    m_socket.abort();
}

bool TcpTransport::hasUnsent() const
{
    return m_socket.bytesToWrite() > 0 || hasUnacknowledged(m_socket.socketDescriptor());
}

void TcpTransport::write(const QByteArray &bytes)
{
    if (m_phase != Phase::Open)
        return;
    // Flush now: a frame left in Qt's buffer could be sent after a stall, without a new check.
    const QScopedValueRollback writing(m_writing, true);
    m_socket.write(bytes);
    m_socket.flush();
}

void TcpTransport::read()
{
    const QByteArray bytes = m_socket.readAll();
    bool telnet = false;
    if (m_greeting.size() < greetingSize) {
        m_greeting += bytes.left(greetingSize);
        telnet = isTelnetNegotiation(m_greeting);
    }
    // Some servers put their banner first.
    if (m_phase == Phase::Draining && !telnet) {
        const qsizetype start = bytes.lastIndexOf("\n\xFF");
        telnet = start >= 0 && isTelnetNegotiation(bytes.mid(start + 1));
    }
    if (telnet)
        fail(tr("%1 speaks telnet, which corrupts the byte FF. Set that port of the serial server "
                "to raw TCP.")
                 .arg(m_address));
    else if (m_phase == Phase::Open)
        emit received(bytes);
}

void TcpTransport::onTimer()
{
    if (m_phase == Phase::Connecting) {
        ++m_failures;
        fail(
            tr("%1 does not respond. Check the address, the network and the serial server's power.")
                .arg(m_address));
        return;
    }
    m_phase = Phase::Open;
    emit opened();
}

void TcpTransport::onError(QAbstractSocket::SocketError error)
{
    if (m_phase == Phase::Closed)
        return;
    if (m_writing)
        QMetaObject::invokeMethod(
            this,
            [this, error] {
                if (m_socket.state() == QAbstractSocket::UnconnectedState)
                    onError(error);
            },
            Qt::QueuedConnection);
    else if (error == QAbstractSocket::ConnectionRefusedError)
        fail(tr("%1 refused the connection. Check the port number, and that the serial server is "
                "running.")
                 .arg(m_address));
    else if (error == QAbstractSocket::HostNotFoundError)
        fail(tr("The host of %1 was not found. Check its name.").arg(m_address));
    else if (error == QAbstractSocket::RemoteHostClosedError)
        fail(tr("%1 closed the connection. Check that no other client is using it, and that its "
                "serial port is there.")
                 .arg(m_address),
             Loss::HungUp);
    else
        fail(tr("%1: %2. Check the network.").arg(m_address, m_socket.errorString()));
}

void TcpTransport::fail(const QString &reason, Loss loss)
{
    hangUp();
    emit lost(reason, loss);
}

} // namespace rackpanel
