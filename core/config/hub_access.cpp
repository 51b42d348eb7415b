#include "core/config/hub_access.h"

#include "core/base/text.h"

#include <QRegularExpression>

namespace rackpanel {

Result<HubAccess> HubAccess::from(const VideohubConfig &config)
{
    const Result<Endpoint> endpoint = Endpoint::parse(config.listen, 9990);
    if (!endpoint)
        return endpoint.error();
    HubAccess access{*endpoint};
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

} // namespace rackpanel
