#pragma once

#include "core/base/result.h"

#include <QPointer>
#include <QTcpServer>
#include <QTcpSocket>

namespace rackpanel {

class SimulatedLine;

/// A raw serial server on loopback, in front of a simulated line. A new client replaces the last.
class SimulatedServer : public QObject
{
    Q_OBJECT

public:
    explicit SimulatedServer(SimulatedLine &line);

    /// Port 0 picks a free one.
    Result<> listen(quint16 port);
    /// "tcp://127.0.0.1:4001"
    QString address() const;

private:
    QTcpServer m_server;
    QPointer<QTcpSocket> m_client;
};

} // namespace rackpanel
