#pragma once

#include "core/base/result.h"
#include "core/link/transport.h"

#include <functional>
#include <memory>

namespace rackpanel {

enum class PortKind { Serial, Tcp, Simulated };

inline constexpr QLatin1String simulatedPort("sim");

PortKind portKind(const QString &port);
/// Whether the text has the form of a port; not whether the port is there.
Result<> checkPort(const QString &port);
/// Whether two names lead to the same serial port or server. Simulated lines are never the same.
bool samePort(const QString &a, const QString &b);
/// A short name for a port: "ttyUSB0", "rack2:4001", "Simulated".
QString portTitle(const QString &port);
/// A transport for a serial or TCP port.
std::unique_ptr<Transport> createTransport(const QString &port, int baud);

struct PortInfo
{
    QString port; ///< the name to store: one that survives replugging, if there is one
    QString node;
    QString description;
    QString serialNumber;
    /// The USB maker, product and serial number, from which the by-id name is made.
    QString identity;
    bool isK8090 = false;
};

/// Pseudo-terminals are not among them.
QList<PortInfo> availablePorts();

// The rest depends on the platform.

/// The device node that a name leads to now.
QString resolvePort(const QString &port);
/// A name for `node` that survives replugging, or `node` itself. Adapters that are alike share one
/// by-id name, so `mayHaveTwin` asks for the name of the USB socket instead.
QString stablePortName(const QString &node, bool mayHaveTwin,
                       const QString &serialFolder = "/dev/serial");
/// Refuses a by-id name that more than one of the adapters plugged in would answer to.
Result<> checkUnambiguous(const QString &port,
                          const std::function<QList<PortInfo>()> &plugged = availablePorts);
/// `denied` is QSerialPort's PermissionError, which covers two causes that need different advice.
QString explainOpenFailure(const QString &port, bool denied, const QString &systemText);

} // namespace rackpanel
