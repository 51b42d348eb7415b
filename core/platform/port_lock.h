#pragma once

#include <QObject>

#include <memory>

namespace rackpanel {

/// Adds what QSerialPort lacks: the flock() that terminal programs respect, a way past the lock
/// files of dead processes, and a signal when the adapter is unplugged (missing in Qt 6.8).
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
    /// Releases the port now, for callers that delete this object later.
    virtual void release() = 0;

signals:
    void hungUp();
};

} // namespace rackpanel
