#pragma once

#include "core/base/result.h"

#include <QHostAddress>

class QTcpServer;

namespace rackpanel {

/// Where a server listens.
struct Endpoint
{
    QHostAddress address;
    quint16 port = 0;

    /// Takes "ADDRESS:PORT", an address alone, or a port alone, which is then on loopback.
    static Result<Endpoint> parse(const QString &text, quint16 usualPort);
    /// The error is a phrase for the caller's own sentence, such as "the port is in use".
    Result<> listenWith(QTcpServer &server) const;
    bool operator==(const Endpoint &) const = default;
};

/// Converts an IPv4-mapped IPv6 address, as dual-stack sockets report them, to plain IPv4.
QHostAddress plainAddress(const QHostAddress &address);

/// Turns "192.168.001.010", as devices show it, into "192.168.1.10". Qt would read it as octal.
QString withoutLeadingZeros(const QString &address);

} // namespace rackpanel
