#pragma once

#include <QObject>

namespace rackpanel {

/// Moves bytes to and from one line. No call blocks.
class Transport : public QObject
{
    Q_OBJECT

public:
    /// Ends in opened() or lost(), perhaps before it returns.
    virtual void open() = 0;
    /// Emits nothing.
    virtual void close() = 0;
    /// Emits nothing before it returns.
    virtual void write(const QByteArray &bytes) = 0;
    /// Whether it can die without a sign, so that long silence is a reason to open it anew.
    virtual bool mayHang() const { return false; }

signals:
    void opened();
    void received(const QByteArray &bytes);
    /// The transport has closed itself. `reason` names the cause and the cure.
    void lost(const QString &reason);
};

} // namespace rackpanel
