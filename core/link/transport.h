#pragma once

#include <QObject>

namespace rackpanel {

/// Moves bytes to and from one line. No call blocks.
class Transport : public QObject
{
    Q_OBJECT

public:
    enum class Loss {
        Failed,
        HungUp, ///< the far end closed a working connection, as servers do with an idle one
    };

    /// Emits opened() or lost(), perhaps before it returns.
    virtual void open() = 0;
    /// Emits nothing. What is unsent is dropped.
    virtual void close() = 0;
    /// Emits nothing before it returns.
    virtual void write(const QByteArray &bytes) = 0;

    /// Until the next call or open(). A serial server keeps its own speed.
    virtual void setBaud(int /*baud*/) {}

    /// A network connection can die without a sign, and deliver old bytes when it revives.
    virtual bool isNetwork() const { return false; }
    /// Whether written bytes are known to be still in this computer.
    virtual bool hasUnsent() const { return false; }
    /// Emits nothing. Closes a network transport.
    virtual void discardUnsent() {}
    /// Whether the port's name now refers to different hardware from what is open.
    virtual bool isReplaced() const { return false; }

signals:
    void opened();
    void received(const QByteArray &bytes);
    /// The transport has closed itself. `reason` names the cause and the cure.
    void lost(const QString &reason, rackpanel::Transport::Loss loss = Loss::Failed);
};

} // namespace rackpanel
