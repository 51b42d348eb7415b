#include "core/remote/videohub/hub_server.h"

#include "core/base/text.h"
#include "core/remote/videohub/hub.h"

#include <QTcpSocket>

namespace rackpanel {

HubServer::HubServer(Rack &rack) : m_rack(rack)
{
    m_server.setListenBacklogSize(2 * maxClients);
    m_retry.setSingleShot(true);
    connect(&m_retry, &QTimer::timeout, this, &HubServer::listen);
    connect(&m_server, &QTcpServer::newConnection, this, &HubServer::accept);
}

HubServer::~HubServer()
{
    retireHub();
}

void HubServer::start()
{
    connect(&m_rack, &Rack::configChanged, this, &HubServer::configure);
    configure();
}

QStringList HubServer::clients() const
{
    QStringList addresses;
    for (const HubConnection *client : m_hub ? m_hub->clients() : QList<HubConnection *>())
        addresses << client->address();
    return addresses;
}

void HubServer::configure()
{
    const VideohubConfig &config = m_rack.config().videohub;
    const Result<HubAccess> parsed = HubAccess::from(config);
    HubMap map = config.enabled ? HubMap(m_rack.config(), config.devices) : HubMap();
    const std::optional<HubAccess> access =
        parsed && !map.outputs().isEmpty() ? std::optional(*parsed) : std::nullopt;
    if (m_hub && access == m_access && m_hub->map().hasSameNumbers(map)) {
        m_hub->update(std::move(map));
        return;
    }
    // The protocol cannot renumber, so clients must connect anew and get a new prelude.
    retireHub();
    if (access) {
        m_hub = new Hub(m_rack, std::move(map), this);
        connect(m_hub, &Hub::clientsChanged, this, &HubServer::changed);
    }
    if (std::exchange(m_access, access) != access) {
        m_server.close();
        listen();
    }
    if (!access)
        setTrouble(config.enabled
                       ? tr("The Videohub server is on, but no switcher is chosen for it.")
                       : QString());
    emit changed();
}

void HubServer::retireHub()
{
    if (!m_hub)
        return;
    // Later, since the edit that ends it may have been noticed while it served a request.
    m_hub->retire();
    std::exchange(m_hub, nullptr)->deleteLater();
}

void HubServer::listen()
{
    if (!m_access || m_server.isListening())
        return;
    const QString address = m_rack.config().videohub.listen;
    if (m_server.listen(m_access->address, m_access->port)) {
        m_rack.activity().add({.text = tr("The Videohub server listens on %1, port %2")
                                           .arg(m_access->address.toString(), num(port()))});
        setTrouble({});
        return;
    }
    m_retry.start(2s);
    setTrouble(m_server.serverError() == QAbstractSocket::AddressInUseError
                   ? tr("The Videohub server cannot listen on %1: the port is in use. Stop the "
                        "other program, or choose another port.")
                         .arg(address)
                   : tr("The Videohub server cannot listen on %1: %2.")
                         .arg(address, m_server.errorString()));
}

void HubServer::setTrouble(const QString &trouble)
{
    if (std::exchange(m_trouble, trouble) != trouble && !trouble.isEmpty())
        m_rack.activity().add({.kind = Activity::Kind::Failure, .text = trouble});
    emit changed();
}

void HubServer::accept()
{
    while (QTcpSocket *socket = m_server.nextPendingConnection()) {
        const bool allowed = m_access->admits(socket->peerAddress());
        if (allowed && m_hub->clients().size() < maxClients) {
            m_hub->admit(socket);
            continue;
        }
        const QString address = plainAddress(socket->peerAddress()).toString();
        const QString refusal =
            allowed ? tr("The Videohub client at %1 was refused: %2 are connected already.")
                          .arg(address, num(maxClients))
                    : tr("The Videohub client at %1 was refused: it is not in the allow list.")
                          .arg(address);
        socket->abort();
        socket->deleteLater();
        // Clients try again every second or so, which would flood the log.
        if (std::exchange(m_lastRefusal, refusal) != refusal)
            m_rack.activity().add({.kind = Activity::Kind::Failure, .text = refusal});
    }
}

} // namespace rackpanel
