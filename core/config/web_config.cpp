#include "core/config/web_config.h"

#include "core/base/endpoint.h"
#include "core/base/json_reader.h"
#include "core/base/text.h"

#include <QNetworkInterface>
#include <QUrl>

namespace rackpanel {
namespace {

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
    return doubts.isEmpty() ? Endpoint::parse(listen, usualPort) : Error{firstText(doubts)};
}

Result<> WebConfig::check() const
{
    if (const Result<Endpoint> parsed = Endpoint::parse(listen, usualPort); !parsed)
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

void readWeb(JsonReader &reader, const Json &json, WebConfig &web)
{
    reader.checkObject(json, {"enabled", "listen", "url"});
    web.enabled = reader.boolean(json, "enabled", true);
    web.listen = reader.text(json, "listen", web.listen);
    web.url = reader.text(json, "url").trimmed();
    if (const Result<> valid = web.check(); web.enabled && !valid)
        reader.failWhole(json, valid.error().text);
}

void writeWeb(Json &rack, const WebConfig &web, const Finish &finish)
{
    Json json = objectOf(web.origin);
    json.update("enabled", Json::boolean(web.enabled), !web.enabled);
    json.set("listen", Json::string(web.listen));
    json.update("url", Json::string(web.url), !web.url.isEmpty());
    rack.update("web", finish(json, web.origin, web.doubts),
                web.enabled || web.listen != WebConfig().listen || !web.url.isEmpty());
}

} // namespace rackpanel
