#pragma once

#include "core/base/doubt.h"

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
    Json origin = Json::object();
    Doubts doubts;

    /// Fails while there are doubts.
    Result<Endpoint> endpoint() const;
    /// Checks the settings, whatever the doubts.
    Result<> check() const;
    /// The link that opens the page with this key. `port` is the one in use, if that is known.
    QString link(const QString &key, std::optional<int> port = {}) const;
    /// Why a phone could not follow such a link; empty if it could.
    QString caution() const;
};

void readWeb(JsonReader &reader, const Json &json, WebConfig &web);
void writeWeb(Json &rack, const WebConfig &web, const Finish &finish);

} // namespace rackpanel
