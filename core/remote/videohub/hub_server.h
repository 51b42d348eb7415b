#pragma once

#include "core/config/videohub_config.h"
#include "core/remote/service.h"

#include <QTcpServer>

namespace rackpanel {

class Hub;

/// Listens for Videohub clients whenever the rack file says so, and decides who gets in.
class HubServer : public Service
{
    Q_OBJECT

public:
    static constexpr int maxClients = 64;

    explicit HubServer(Dispatcher &dispatcher);
    ~HubServer() override;

private:
    void configure() override;
    void listen(const HubAccess &access);
    void accept();
    void retireHub();

    QTcpServer m_server;
    std::optional<HubAccess> m_access;
    Hub *m_hub = nullptr;
};

} // namespace rackpanel
