#pragma once

#include "core/base/json.h"

namespace rackpanel {

class JsonReader;
struct Endpoint;

/// The rack file's `web`.
struct WebConfig
{
    static constexpr quint16 usualPort = 8090;

    bool enabled = false;
    QString listen = "127.0.0.1:8090";
    /// The page's address as phones reach it, where that is not the server's own.
    QString url;
    /// Why the section cannot be used. It is then saved as it was read.
    QString configError;
    Json origin = Json::object();

    Result<Endpoint> endpoint() const;
    Result<> check() const;
    /// The link that opens the page with this key. `port` is the one in use, if that is known.
    QString link(const QString &key, std::optional<int> port = {}) const;
    /// Why a phone could not follow such a link; empty if it could.
    QString caution() const;
};

WebConfig readWeb(JsonReader &reader, const Json &rack);
void writeWeb(Json &rack, const WebConfig &web);

} // namespace rackpanel
