#pragma once

#include <QObject>

#include <memory>

class QSerialPort;

namespace rackpanel {

/// Adds what QSerialPort lacks. On Linux that is the flock() that terminal programs respect, a way
/// past the lock files of dead processes, and a signal when the adapter is unplugged (missing in
/// Qt 6.8). On Windows it is writing at once.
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
    /// Hands the bytes to the driver now, without waiting. Left in Qt's buffer, they could be sent
    /// after a stall.
    virtual void write(QSerialPort &port, const QByteArray &bytes) = 0;
    /// Whether the driver still holds written bytes.
    virtual bool hasUnsent() const = 0;
    /// Releases the port now, for callers that delete this object later.
    virtual void release() = 0;

signals:
    void hungUp();
};

} // namespace rackpanel
