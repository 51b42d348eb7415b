#pragma once

#include "core/base/doubt.h"
#include "core/base/endpoint.h"

namespace rackpanel {

class JsonReader;
struct RackConfig;

/// The rack file's `videohub`.
struct VideohubConfig
{
    bool enabled = false;
    QString listen = "127.0.0.1:9990";
    QStringList devices;
    QStringList allow;
    Json origin = Json::object();
    Doubts doubts;
};

/// Where the Videohub server listens, and whom it lets in.
struct HubAccess : Endpoint
{
    QList<std::pair<QHostAddress, int>> allowed;

    /// Refuses any address but loopback without an allow list, since the protocol has no login.
    static Result<HubAccess> from(const VideohubConfig &config);
    bool allows(const QHostAddress &peer) const;
    bool operator==(const HubAccess &) const = default;
};

/// The devices of `rack` must have been read already.
void readVideohub(const RackConfig &rack, JsonReader &reader, const Json &json,
                  VideohubConfig &hub);
void writeVideohub(Json &root, const VideohubConfig &hub, const Finish &finish);

} // namespace rackpanel
