#include "core/files/hub_access.h"

#include "core/text.h"

#include <QRegularExpression>
#include <QUrl>

namespace rackpanel {

Result<HubAccess> HubAccess::from(const VideohubConfig &config)
{
    constexpr int usualPort = 9990;
    const QString listen = config.listen.trimmed();
    const QUrl url("tcp://" + (parseWholeNumber(listen) ? "127.0.0.1:" + listen : listen),
                   QUrl::StrictMode);
    HubAccess access{.address = QHostAddress(url.host() == "localhost" ? "127.0.0.1" : url.host()),
                     .port = static_cast<quint16>(url.port(usualPort))};
    if (access.address.isNull() || !url.path().isEmpty())
        return Error{
            Text::tr("\"%1\" is not an address to listen on. Write it like 127.0.0.1:9990.")
                .arg(config.listen)};
    // Qt would read "192.168.1" as a whole subnet, which lets in more than a slip should.
    static const QRegularExpression complete(R"(^(\d+\.){3}\d+(/|$)|:)");
    for (const QString &entry : config.allow) {
        const auto subnet = QHostAddress::parseSubnet(entry.trimmed());
        if (subnet.first.isNull() || !complete.match(entry.trimmed()).hasMatch())
            return Error{Text::tr("\"%1\" in the allow list is not an address or subnet. Write it "
                                  "like 192.168.1.20 or 192.168.1.0/24.")
                             .arg(entry)};
        access.allowed << subnet;
    }
    if (!access.address.isLoopback() && access.allowed.isEmpty())
        return Error{Text::tr("Listening on %1 needs an \"allow\" list of addresses or subnets, "
                              "because the Videohub protocol has no login.")
                         .arg(config.listen)};
    return access;
}

bool HubAccess::admits(const QHostAddress &peer) const
{
    const QHostAddress plain = plainAddress(peer);
    if (allowed.isEmpty())
        return plain.isLoopback();
    return std::ranges::any_of(allowed,
                               [&plain](const auto &subnet) { return plain.isInSubnet(subnet); });
}

QHostAddress plainAddress(const QHostAddress &address)
{
    bool isV4 = false;
    const quint32 v4 = address.toIPv4Address(&isV4);
    return isV4 ? QHostAddress(v4) : address;
}

} // namespace rackpanel
