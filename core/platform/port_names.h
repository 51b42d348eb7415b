#pragma once

#include "core/base/result.h"

#include <QList>

#include <functional>

class QObject;

namespace rackpanel {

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

/// The device node that a name leads to now: "/dev/ttyUSB0", "COM3".
QString resolvePort(const QString &port);
/// A name for `node` that survives replugging, or `node` itself. Adapters that are alike share one
/// by-id name, so `mayHaveTwin` asks for the name of the USB socket instead.
QString stablePortName(const QString &node, bool mayHaveTwin,
                       const QString &serialFolder = "/dev/serial");
/// Refuses a by-id name that more than one of the adapters plugged in would answer to.
Result<> checkUnambiguous(const QString &port, const std::function<QList<PortInfo>()> &plugged);
/// Calls `handler` when a port may have come or gone, for as long as `context` lives.
void watchPorts(QObject *context, const std::function<void()> &handler);

/// `denied` is QSerialPort's PermissionError, which covers two causes that need different advice.
QString explainOpenFailure(const QString &port, bool denied, const QString &systemText);

} // namespace rackpanel
