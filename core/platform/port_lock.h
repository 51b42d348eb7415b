#pragma once

#include <QObject>

#include <memory>

namespace rackpanel {

/// What holding a serial port takes beyond QSerialPort: the lock that terminal programs respect, a
/// way past lock files that dead processes have left, and a signal when the adapter is unplugged,
/// which Qt 6.8 does not give.
class PortLock : public QObject
{
    Q_OBJECT

public:
    /// If the port cannot be opened at all, nothing is locked, and QSerialPort will say why.
    static std::unique_ptr<PortLock> acquire(const QString &node);

    /// Whether another program has the port.
    virtual bool isRefused() const = 0;
    /// The name to give to QSerialPort, so that no stale lock file stands in its way.
    virtual QString spelling() const = 0;
    /// Whether the driver still holds written bytes.
    virtual bool hasUnsent() const = 0;
    /// Gives the port up at once, for when this object has to live a little longer.
    virtual void release() = 0;

signals:
    void hungUp();
};

} // namespace rackpanel
