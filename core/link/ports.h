#pragma once

#include "core/link/transport.h"
#include "core/result.h"

#include <memory>

namespace rackpanel {

enum class PortKind { Serial, Tcp, Simulated };

inline constexpr QLatin1String simulatedPort("sim");

PortKind portKind(const QString &port);
/// Whether the text has the form of a port; not whether the port is there.
Result<> checkPort(const QString &port);
/// Whether two names lead to the same serial port or server. Simulated lines are never the same.
bool samePort(const QString &a, const QString &b);
/// A transport for a serial or TCP port.
std::unique_ptr<Transport> createTransport(const QString &port, int baud);

struct PortInfo
{
    QString port; ///< the name to store: one that survives replugging, if there is one
    QString node;
    QString description;
    QString serialNumber;
    bool isK8090 = false;
};

/// Pseudo-terminals are not among them.
QList<PortInfo> availablePorts();

// The rest depends on the platform.

/// The device node that a name leads to now.
QString resolvePort(const QString &port);
/// A name for `node` that survives replugging, or `node` itself. Identical adapters share one
/// by-id name, so `hasTwin` asks for the name of the USB socket instead.
QString stablePortName(const QString &node, bool hasTwin,
                       const QString &serialFolder = "/dev/serial");
/// `denied` is QSerialPort's PermissionError, which covers two causes that need different advice.
QString explainOpenFailure(const QString &port, bool denied, const QString &systemText);
/// Makes closing the socket drop its unsent bytes, which the system would go on trying to deliver.
void dropUnsentOnClose(qintptr socket);

} // namespace rackpanel
