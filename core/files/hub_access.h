#pragma once

#include "core/files/rack_config.h"

#include <QHostAddress>

namespace rackpanel {

/// Where the Videohub server listens, and whom it lets in.
struct HubAccess
{
    QHostAddress address;
    quint16 port = 0;
    QList<std::pair<QHostAddress, int>> allowed;

    /// Refuses any address but loopback without an allow list, since the protocol has no login.
    static Result<HubAccess> from(const VideohubConfig &config);
    bool admits(const QHostAddress &peer) const;
    bool operator==(const HubAccess &) const = default;
};

/// An IPv4 client of a dual-stack socket as plain IPv4.
QHostAddress plainAddress(const QHostAddress &address);

} // namespace rackpanel
