#pragma once

#include "core/link/transport.h"
#include "core/platform/lock_file.h"

#include <QTcpSocket>
#include <QTimer>

namespace rackpanel {

/// A serial device server in raw mode, named as tcp://HOST:PORT.
class TcpTransport final : public Transport
{
    Q_OBJECT

public:
    explicit TcpTransport(QString address);
    ~TcpTransport() override;

    void open() override;
    void close() override;
    void write(const QByteArray &bytes) override;
    bool isNetwork() const override { return true; }
    bool hasUnsent() const override;
    void discardUnsent() override;

private:
    enum class Phase { Closed, Connecting, Draining, Open };

    /// A serial server gives its port to the latest client, so one would take it from another.
    bool claim();
    void hangUp();
    void read();
    void onTimer();
    void onError(QAbstractSocket::SocketError error);
    void fail(const QString &reason, Loss loss = Loss::Failed);

    QString m_address;
    std::optional<LockFile> m_claim;
    QTcpSocket m_socket;
    QTimer m_timer;
    Phase m_phase = Phase::Closed;
    QByteArray m_greeting;
    int m_failures = 0;
    bool m_writing = false;
};

} // namespace rackpanel
