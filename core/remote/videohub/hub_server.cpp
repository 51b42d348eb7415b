#include "core/remote/videohub/hub_server.h"

#include "core/base/text.h"
#include "core/remote/videohub/hub.h"

#include <QTcpSocket>

namespace rackpanel {

HubServer::HubServer(Dispatcher &dispatcher) : Service(ServiceState::Kind::Videohub, dispatcher)
{
    m_server.setListenBacklogSize(2 * maxClients);
    connect(&m_server, &QTcpServer::newConnection, this, &HubServer::accept);
}

HubServer::~HubServer()
{
    disconnect();
    retireHub();
}

void HubServer::configure()
{
    const VideohubConfig &config = rack().config().videohub;
    const Result<HubAccess> parsed =
        config.doubts.isEmpty() ? HubAccess::from(config) : Error{firstText(config.doubts)};
    HubMap map = config.enabled ? HubMap(rack().config(), config.devices) : HubMap();
    const std::optional<HubAccess> access =
        parsed && !map.outputs().isEmpty() ? std::optional(*parsed) : std::nullopt;
    const bool isSameAccess = std::exchange(m_access, access) == access;
    if (!isSameAccess)
        m_server.close();
    if (m_hub && isSameAccess && m_hub->map().hasSameNumbers(map)) {
        m_hub->update(std::move(map));
    } else {
        // The protocol cannot renumber, so clients must connect anew and get a new prelude.
        retireHub();
        if (access) {
            m_hub = new Hub(dispatcher(), log(), std::move(map), this);
            connect(m_hub, &Hub::clientsChanged, this, &HubServer::setClients);
        }
    }
    if (!config.enabled)
        setStopped();
    else if (!parsed)
        setStopped(tr("The Videohub server does not run. %1").arg(parsed.error().text));
    else if (!access)
        setStopped(tr("The Videohub server is on, but no switcher is chosen for it."));
    else if (!m_server.isListening())
        listen(*access);
}

void HubServer::retireHub()
{
    if (!m_hub)
        return;
    m_hub->retire();
    // Delete later, since the hub may be in the middle of serving a request.
    std::exchange(m_hub, nullptr)->deleteLater();
    setClients({});
}

void HubServer::listen(const HubAccess &access)
{
    if (const Result<> listening = access.listenWith(m_server)) {
        setRunning(m_server.serverPort(),
                   tr("The Videohub server listens on %1, port %2")
                       .arg(access.address.toString(), num(m_server.serverPort())));
    } else {
        setStopped(tr("The Videohub server cannot listen on %1: %2.")
                       .arg(rack().config().videohub.listen, listening.error().text));
        retryLater();
    }
}

void HubServer::accept()
{
    while (QTcpSocket *socket = m_server.nextPendingConnection()) {
        const bool allowed = m_access->allows(socket->peerAddress());
        if (allowed && m_hub->clients().size() < maxClients) {
            m_hub->addClient(socket);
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
        log().add(refusal);
    }
}

} // namespace rackpanel
