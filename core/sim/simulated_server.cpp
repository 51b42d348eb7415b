#include "core/sim/simulated_server.h"

#include "core/base/text.h"
#include "core/sim/simulated_line.h"

namespace rackpanel {

SimulatedServer::SimulatedServer(SimulatedLine &line)
{
    connect(&m_server, &QTcpServer::newConnection, this, [this, &line] {
        while (QTcpSocket *client = m_server.nextPendingConnection()) {
            if (m_client)
                m_client->abort();
            m_client = client;
            client->setSocketOption(QAbstractSocket::LowDelayOption, 1);
            for (const SimulatedDevice *device : line.devices())
                client->write(device->isPlugged() ? device->greeting() : QByteArray());
            connect(client, &QTcpSocket::readyRead, &line,
                    [client, &line] { line.write(client->readAll()); });
            connect(client, &QTcpSocket::disconnected, client, &QObject::deleteLater);
        }
    });
    connect(&line, &Transport::received, this, [this](const QByteArray &bytes) {
        if (m_client && m_client->state() == QAbstractSocket::ConnectedState)
            m_client->write(bytes);
    });
}

Result<> SimulatedServer::listen(quint16 port)
{
    if (!m_server.listen(QHostAddress::LocalHost, port))
        return Error{tr("Port %1 cannot be listened on: %2. Choose another.")
                         .arg(num(port), m_server.errorString())};
    return {};
}

QString SimulatedServer::address() const
{
    return "tcp://127.0.0.1:" + num(m_server.serverPort());
}

} // namespace rackpanel
