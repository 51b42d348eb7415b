#pragma once

#include "core/config/hub_access.h"
#include "core/rack/rack.h"

#include <QTcpServer>
#include <QTimer>

namespace rackpanel {

class Hub;

/// Listens for Videohub clients whenever the rack file says so, and decides who gets in.
class HubServer : public QObject
{
    Q_OBJECT

public:
    static constexpr int maxClients = 64;

    explicit HubServer(Rack &rack);
    ~HubServer() override;

    /// Follows the rack file from now on.
    void start();

    bool isListening() const { return m_server.isListening(); }
    /// The port in use, which the system picks if the rack file asks for 0.
    quint16 port() const { return m_server.serverPort(); }
    /// Why it is not listening although it should.
    const QString &trouble() const { return m_trouble; }
    /// The address of each connected client.
    QStringList clients() const;

signals:
    void changed();

private:
    void configure();
    void listen();
    void accept();
    void retireHub();
    void setTrouble(const QString &trouble);

    Rack &m_rack;
    QTcpServer m_server;
    QTimer m_retry;
    std::optional<HubAccess> m_access;
    Hub *m_hub = nullptr;
    QString m_trouble;
    QString m_lastRefusal;
};

} // namespace rackpanel
