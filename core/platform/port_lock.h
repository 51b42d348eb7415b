#pragma once

#include <QSocketNotifier>

namespace rackpanel {

/// What holding a serial port takes beyond QSerialPort: the `flock` that terminal programs go by,
/// a way past lock files that dead processes left, and word of an unplugged adapter, which Qt 6.8
/// does not give. The code is specific to the platform.
class PortLock : public QObject
{
    Q_OBJECT

public:
    /// If the node cannot be opened at all, the claim is empty, and QSerialPort will say why.
    explicit PortLock(const QString &node);
    ~PortLock() override;

    /// Another program has the `flock`, or a lock file.
    bool isRefused() const { return m_refused; }
    /// The node, spelt so that no stale lock file stands in QSerialPort's way.
    const QString &spelling() const { return m_spelling; }
    /// Whether the driver still holds written bytes.
    bool hasUnsent() const;
    /// Lets go at once, where the object itself has to live a little longer.
    void release();

signals:
    void hungUp();

private:
    int m_descriptor;
    QSocketNotifier m_notifier{QSocketNotifier::Exception};
    QString m_spelling;
    bool m_refused = false;
};

} // namespace rackpanel
