#include "core/config/videohub_config.h"

#include "core/base/json_reader.h"
#include "core/base/text.h"
#include "core/config/rack_config.h"

#include <QRegularExpression>

namespace rackpanel {

Result<HubAccess> HubAccess::from(const VideohubConfig &config)
{
    const Result<Endpoint> endpoint = Endpoint::parse(config.listen, 9990);
    if (!endpoint)
        return endpoint.error();
    HubAccess access{*endpoint};
    // Qt would read "192.168.1" as a whole subnet, so a typo would admit too many clients.
    static const QRegularExpression complete(R"(^(\d+\.){3}\d+(/|$)|:)");
    for (const QString &entry : config.allow) {
        const auto subnet = QHostAddress::parseSubnet(withoutLeadingZeros(entry.trimmed()));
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

bool HubAccess::allows(const QHostAddress &peer) const
{
    const QHostAddress plain = plainAddress(peer);
    if (allowed.isEmpty())
        return plain.isLoopback();
    return std::ranges::any_of(allowed,
                               [&plain](const auto &subnet) { return plain.isInSubnet(subnet); });
}

void readVideohub(const RackConfig &rack, JsonReader &reader, const Json &json, VideohubConfig &hub)
{
    reader.checkObject(json, {"enabled", "listen", "devices", "allow"});
    hub.enabled = reader.boolean(json, "enabled", true);
    hub.listen = reader.text(json, "listen", hub.listen);
    for (const Json &entry : reader.items(json.find("allow")))
        hub.allow << reader.text(entry);
    for (const Json &entry : reader.items(json.find("devices"))) {
        const Result<const DeviceConfig *> device = rack.resolve(reader.text(entry));
        if (!device)
            reader.fail(entry, device.error().text);
        else if (!(*device)->model->isSwitcher())
            reader.fail(
                entry,
                Text::tr("\"%1\" is a relay card, and relays are never served as a Videohub.")
                    .arg(entry.text));
        else if (hub.devices.contains((*device)->id))
            reader.fail(entry, Text::tr("\"%1\" is listed twice.").arg(entry.text));
        else
            hub.devices << (*device)->id;
    }
    for (const DeviceConfig *device : rack.devices()) {
        if (!json.find("devices") && device->model->isSwitcher())
            hub.devices << device->id;
    }
    if (const Result<HubAccess> access = HubAccess::from(hub); hub.enabled && !access)
        reader.failWhole(json, access.error().text);
}

void writeVideohub(Json &root, const VideohubConfig &hub, const Finish &finish)
{
    Json json = objectOf(hub.origin);
    json.update("enabled", Json::boolean(hub.enabled), !hub.enabled);
    json.set("listen", Json::string(hub.listen));
    json.set("devices", Json::strings(hub.devices));
    json.update("allow", Json::strings(hub.allow), !hub.allow.isEmpty());
    root.update("videohub", finish(json, hub.origin, hub.doubts),
                hub.enabled || !hub.devices.isEmpty() || !hub.allow.isEmpty()
                    || hub.listen != VideohubConfig().listen);
}

} // namespace rackpanel
