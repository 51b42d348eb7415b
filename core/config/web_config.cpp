#include "core/config/web_config.h"

#include "core/base/endpoint.h"
#include "core/base/json_reader.h"
#include "core/base/text.h"

#include <QNetworkInterface>
#include <QUrl>

namespace rackpanel {
namespace {

bool looksLikeWeb(const Json &json)
{
    return json.type == Json::Type::Object
           && (json.children.empty() || json.find("listen") || json.find("enabled"));
}

QHostAddress networkAddress()
{
    for (const QNetworkInterface &each : QNetworkInterface::allInterfaces()) {
        for (const QNetworkAddressEntry &entry : each.addressEntries()) {
            if (each.flags().testFlag(QNetworkInterface::IsRunning) && entry.ip().isGlobal()
                && entry.ip().protocol() == QAbstractSocket::IPv4Protocol)
                return entry.ip();
        }
    }
    return QHostAddress(QHostAddress::LocalHost);
}

} // namespace

Result<Endpoint> WebConfig::endpoint() const
{
    return configError.isEmpty() ? Endpoint::parse(listen, usualPort) : Error{configError};
}

Result<> WebConfig::check() const
{
    if (const Result<Endpoint> parsed = endpoint(); !parsed)
        return parsed.error();
    const QUrl page(url, QUrl::StrictMode);
    if (!url.isEmpty()
        && ((page.scheme() != "http" && page.scheme() != "https") || page.host().isEmpty()
            || page.hasQuery() || page.hasFragment() || !page.userInfo().isEmpty()))
        return Error{
            Text::tr("\"%1\" is not a page's address. Write it like https://rack.example/.")
                .arg(url)};
    return {};
}

QString WebConfig::link(const QString &key, std::optional<int> port) const
{
    QUrl page(url);
    if (url.isEmpty()) {
        const Result<Endpoint> parsed = endpoint();
        const Endpoint own =
            parsed ? *parsed : Endpoint{QHostAddress(QHostAddress::LocalHost), usualPort};
        const bool isAny =
            QList{QHostAddress(QHostAddress::AnyIPv4), QHostAddress(QHostAddress::AnyIPv6)}
                .contains(own.address);
        page.setScheme("http");
        page.setHost((isAny ? networkAddress() : own.address).toString());
        page.setPort(port.value_or(own.port));
    }
    // The page's own links are relative.
    if (!page.path().endsWith('/'))
        page.setPath(page.path() + '/');
    return page.toString(QUrl::FullyEncoded) + "#key=" + key;
}

QString WebConfig::caution() const
{
    const Result<Endpoint> own = endpoint();
    if (!own)
        return own.error().text;
    if (!enabled)
        return Text::tr("The web server is off, so the link leads nowhere yet.");
    if (url.isEmpty() && own->address.isLoopback())
        return Text::tr("The link works on this computer only. For phones, listen on 0.0.0.0:%1.")
            .arg(own->port);
    return {};
}

WebConfig readWeb(JsonReader &reader, const Json &rack)
{
    const Json *json = reader.unlessNote(rack, "web", looksLikeWeb);
    if (!json)
        return {};
    WebConfig web{.enabled = true, .origin = *json};
    web.configError = reader.tolerate([&] {
        // With "enabled" misspelt, a server that was meant to be off would run.
        if (const QString misspelling = reader.checkObject(*json, {"enabled", "listen", "url"});
            !misspelling.isEmpty())
            reader.failWith(misspelling);
        if (const Json *enabled = json->find("enabled"))
            web.enabled = reader.boolean(*enabled);
        if (const Json *listen = json->find("listen"))
            web.listen = reader.text(*listen);
        if (const Json *url = json->find("url"))
            web.url = reader.text(*url).trimmed();
        if (const Result<> valid = web.check(); web.enabled && !valid)
            reader.fail(*json, valid.error().text);
    });
    return web;
}

void writeWeb(Json &rack, const WebConfig &web)
{
    const bool wanted = web.enabled || web.listen != WebConfig().listen || !web.url.isEmpty();
    if (!web.configError.isEmpty() || !moveNoteAside(rack, "web", looksLikeWeb, wanted))
        return;
    Json json = web.origin;
    json.update("enabled", Json::boolean(web.enabled), !web.enabled);
    json.set("listen", Json::string(web.listen));
    json.update("url", Json::string(web.url), !web.url.isEmpty());
    rack.update("web", std::move(json), wanted);
}

} // namespace rackpanel
