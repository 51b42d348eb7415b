#pragma once

#include "core/base/endpoint.h"
#include "core/config/rack_config.h"

namespace rackpanel {

/// Where the Videohub server listens, and whom it lets in.
struct HubAccess : Endpoint
{
    QList<std::pair<QHostAddress, int>> allowed;

    /// Refuses any address but loopback without an allow list, since the protocol has no login.
    static Result<HubAccess> from(const VideohubConfig &config);
    bool admits(const QHostAddress &peer) const;
    bool operator==(const HubAccess &) const = default;
};

} // namespace rackpanel
