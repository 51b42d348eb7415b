#include "core/link/ports.h"

#include "core/base/endpoint.h"
#include "core/base/text.h"
#include "core/link/serial_transport.h"
#include "core/link/tcp_transport.h"
#include "core/protocol/k8090_codec.h"

#include <QFileInfo>
#include <QHostInfo>
#include <QRegularExpression>
#include <QSerialPortInfo>
#include <QUrl>

namespace rackpanel {

QString normalPort(const QString &typed)
{
    static const QRegularExpression hostAndPort(R"(^(?:tcp:)?((?:[\w.-]+|\[[\w:.%]+\]):\d+)$)");
    const QString port = typed.trimmed().replace(hostAndPort, R"(tcp://\1)");
    return portKind(port) == PortKind::Tcp ? withoutLeadingZeros(port) : port;
}

PortKind portKind(const QString &port)
{
    if (port.compare(simulatedPort, Qt::CaseInsensitive) == 0)
        return PortKind::Simulated;
    return port.contains("://") ? PortKind::Tcp : PortKind::Serial;
}

Result<> checkPort(const QString &port)
{
    if (port.trimmed().isEmpty())
        return Error{Text::tr("A port is needed: a serial port's name, tcp://HOST:PORT or sim.")};
    if (portKind(port) == PortKind::Tcp) {
        const QUrl url(port, QUrl::StrictMode);
        if (url.scheme() == "udp")
            return Error{Text::tr("UDP is not supported. Use the unit's serial port, or "
                                  "tcp://HOST:PORT if it has TCP.")};
        if (url.scheme() != "tcp" || url.host().isEmpty() || url.port() < 1
            || url.path().size() > 1)
            return Error{Text::tr("\"%1\" is not a network port. Write it as tcp://HOST:PORT, for "
                                  "example tcp://rack2:4001.")
                             .arg(port)};
    }
    return {};
}

bool samePort(const QString &a, const QString &b)
{
    const PortKind kind = portKind(a);
    if (kind != portKind(b) || kind == PortKind::Simulated)
        return false;
    if (kind == PortKind::Serial)
        return resolvePort(a) == resolvePort(b);
    const QUrl first(a);
    const QUrl second(b);
    return first.host() == second.host() && first.port() == second.port();
}

bool leadToSamePort(const QString &a, const QString &b)
{
    if (samePort(a, b))
        return true;
    const QUrl first(a);
    const QUrl second(b);
    if (portKind(a) != PortKind::Tcp || first.port() != second.port())
        return false;
    const QList<QHostAddress> addresses = QHostInfo::fromName(first.host()).addresses();
    return std::ranges::any_of(
        QHostInfo::fromName(second.host()).addresses(),
        [&addresses](const QHostAddress &address) { return addresses.contains(address); });
}

bool isKramerTcpPort(const QString &port)
{
    return portKind(port) == PortKind::Tcp && QUrl(port).port() == 5000;
}

QString portTitle(const QString &port)
{
    if (portKind(port) == PortKind::Simulated)
        return Text::tr("Simulated");
    return portKind(port) == PortKind::Tcp ? port.section("://", 1) : QFileInfo(port).fileName();
}

std::unique_ptr<Transport> createTransport(const QString &port, int baud)
{
    if (portKind(port) == PortKind::Tcp)
        return std::make_unique<TcpTransport>(port);
    return std::make_unique<SerialTransport>(port, baud);
}

QList<PortInfo> availablePorts()
{
    const QList<QSerialPortInfo> found = QSerialPortInfo::availablePorts();
    const auto identityOf = [](const QSerialPortInfo &info) {
        return QStringList{num(info.vendorIdentifier()), num(info.productIdentifier()),
                           info.serialNumber()}
            .join(':');
    };
    QList<PortInfo> ports;
    for (const QSerialPortInfo &info : found) {
        const QString identity = identityOf(info);
        // Without a serial number, an identical adapter may be plugged in later. The ports of a
        // multi-port adapter look identical too, and by-path names work for them as well.
        const bool mayHaveTwin =
            info.serialNumber().isEmpty() || std::ranges::count(found, identity, identityOf) > 1;
        ports.append({.port = stablePortName(info.systemLocation(), mayHaveTwin),
                      .node = resolvePort(info.systemLocation()),
                      .description = info.description(),
                      .serialNumber = info.serialNumber(),
                      .identity = identity,
                      .isK8090 = info.vendorIdentifier() == k8090::usbVendor
                                 && info.productIdentifier() == k8090::usbProduct});
    }
    return ports;
}

} // namespace rackpanel
