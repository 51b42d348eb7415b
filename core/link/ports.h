#pragma once

#include "core/base/result.h"
#include "core/link/transport.h"
#include "core/platform/port_names.h"

#include <functional>
#include <memory>

namespace rackpanel {

enum class PortKind { Serial, Tcp, Simulated };

inline constexpr QLatin1String simulatedPort("sim");

/// A port as it was typed, in the form that the functions below take: "rack2:4001" gives
/// "tcp://rack2:4001".
QString normalPort(const QString &typed);
PortKind portKind(const QString &port);
/// Whether the text has the form of a port; not whether the port is there.
Result<> checkPort(const QString &port);
/// Whether two names lead to the same serial port or server. Simulated lines are never the same.
bool samePort(const QString &a, const QString &b);
/// Also if they are two names of one host. It may wait for a name server.
bool leadToSamePort(const QString &a, const QString &b);
/// Whether it is the TCP port that Kramer's units leave the factory with.
bool isKramerTcpPort(const QString &port);
/// A short name for a port: "ttyUSB0", "rack2:4001", "Simulated".
QString portTitle(const QString &port);
std::unique_ptr<Transport> createTransport(const QString &port, int baud);

/// Excludes pseudo-terminals.
QList<PortInfo> availablePorts();

} // namespace rackpanel
